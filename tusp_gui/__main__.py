from tusp_gui.app import main

main(prog_name="tusp-gui")
