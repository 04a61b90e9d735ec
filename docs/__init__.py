"""The manual. It is installed with the program, as `tusp_manual`, for the Help menu."""
