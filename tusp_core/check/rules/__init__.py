"""The checker's reading of each rule. The kernel has its own, in `tusp_core.solver.kernel.rules`."""
