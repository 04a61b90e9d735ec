"""The bundle's `tusp-gui`."""

import multiprocessing
import os

if __name__ == "__main__":
    multiprocessing.freeze_support()  # a spawned worker runs this program too, and must not get further

    from tusp_bundle.environment import restore_library_path
    from tusp_bundle.registration import registration_options
    from tusp_gui.app import main

    restore_library_path(os.environ)
    main.params.extend(registration_options())
    main(prog_name="tusp-gui", windows_expand_args=False)  # `night [2].tusp` is a name, and not a pattern
