#!/bin/sh
# Starts Blockdesk and shows the kiosk full screen. For macOS and Linux.
cd "$(dirname "$0")/.." || exit 1
# The Python that comes with macOS is too old, and may be first on the path.
for python in python3 /usr/local/bin/python3 /opt/homebrew/bin/python3 /Library/Frameworks/Python.framework/Versions/Current/bin/python3; do
  if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
    exec "$python" launchers/kiosk.py
  fi
done
echo "Blockdesk needs Python 3.11 or later. Install it from python.org, then try again."
exit 1
