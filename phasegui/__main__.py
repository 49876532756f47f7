import sys

from phasegui.cli import main

sys.exit(main())
