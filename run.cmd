@echo off
rem Sets up what is missing, then:
rem   run [ARGUMENTS]       starts Brickwall
rem   run test [ARGUMENTS]  runs the tests
rem   run bundle            builds dist\Brickwall, which runs without Python
rem   run setup [EXTRA]     only sets up; EXTRA is "test", "bundle" or "dev"
setlocal
set "ROOT=%~dp0"
set "VENV=%ROOT%.venv"
set "PYTHON=%VENV%\Scripts\python.exe"
set "EXTRA="
if "%~1"=="test" set "EXTRA=test"
if "%~1"=="bundle" set "EXTRA=bundle"
if "%~1"=="setup" set "EXTRA=%~2"

rem The stamp is a copy of what was installed, and where: a changed or moved checkout installs again.
set "STAMP=%VENV%\installed-%EXTRA%"
if not exist "%VENV%" mkdir "%VENV%"
>"%STAMP%.wanted" echo "%ROOT%"
>>"%STAMP%.wanted" type "%ROOT%pyproject.toml"
fc /b "%STAMP%.wanted" "%STAMP%" >nul 2>&1 && goto installed
set "SYSTEM_PYTHON=python"
where py >nul 2>&1 && set "SYSTEM_PYTHON=py -3"
%SYSTEM_PYTHON% -c "import sys; sys.exit(sys.version_info < (3, 11))" 2>nul || goto no_python
echo Installing Python packages into "%VENV%" 1>&2
%SYSTEM_PYTHON% -m venv "%VENV%" || exit /b 2
set "WANTED=%ROOT%."
if defined EXTRA set "WANTED=%ROOT%.[%EXTRA%]"
"%PYTHON%" -m pip install --quiet --prefer-binary --editable "%WANTED%" || exit /b 2
copy /y /b "%STAMP%.wanted" "%STAMP%" >nul

:installed
if "%~1"=="setup" exit /b 0
if "%~1"=="test" goto test
if "%~1"=="bundle" goto bundle
"%PYTHON%" -P -m brickwall_gui %*
exit /b %ERRORLEVEL%

:test
cd /d "%ROOT%"
set "ARGUMENTS=%*"
"%PYTHON%" -m pytest --numprocesses auto --maxprocesses 4 %ARGUMENTS:~4%
exit /b %ERRORLEVEL%

:bundle
cd /d "%ROOT%"
"%PYTHON%" -m PyInstaller --noconfirm --log-level WARN bundle\brickwall.spec
exit /b %ERRORLEVEL%

:no_python
echo Brickwall needs Python 3.11 or newer. Install it with: winget install Python.Python.3.13 1>&2
exit /b 2
