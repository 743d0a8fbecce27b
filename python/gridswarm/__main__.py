"""`python -m gridswarm` is the `gridswarm` command, for when its folder is not on the PATH."""

import os
import signal
import sys
from importlib import metadata

for file in metadata.files("gridswarm") or []:
    if file.match("bin/gridswarm"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and the program would inherit that.
        os.execv(str(file.locate()), ["gridswarm", *sys.argv[1:]])
sys.exit("gridswarm: the command was not installed with this package")
