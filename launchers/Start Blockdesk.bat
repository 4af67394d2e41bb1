@echo off
rem Starts Blockdesk and opens its lobby.
cd /d "%~dp0.."
set "PYTHON=py -3"
py -3 -c "" >nul 2>nul || set "PYTHON=python"
%PYTHON% -c "" >nul 2>nul || goto nopython
%PYTHON% run.py serve --open || pause
exit /b

:nopython
echo Blockdesk needs Python 3.11 or later. Install it from python.org, then try again.
pause
