@echo off
rem Called by the other scripts. It finds a Python for launch.py, which does the rest.
rem Each is tried, since "python" may be the Microsoft Store's stub, which runs nothing.
set launcher=
if defined PYTHON goto chosen
call :try py -3
call :try python
call :try python3
goto found

:chosen
set launcher="%PYTHON:"=%"
call %launcher% -c "import sys; assert sys.version_info[1] in range(14, 99)" >nul 2>nul
if not "%errorlevel%"=="0" set launcher=

:found
if defined launcher exit /b 0
echo Slewlog needs Python 3.14 or later. Install it from python.org, or set PYTHON to where it is. 1>&2
exit /b 1

:try
if defined launcher exit /b 0
call %* -c "import sys; assert sys.version_info[1] in range(14, 99)" >nul 2>nul
if "%errorlevel%"=="0" set launcher=%*
exit /b 0
