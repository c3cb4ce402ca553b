"""The parts of vimage-porting-report."""
