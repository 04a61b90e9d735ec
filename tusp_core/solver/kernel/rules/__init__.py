"""The kernel's reading of each rule. The checker has its own, in `tusp_core.check.rules`."""
