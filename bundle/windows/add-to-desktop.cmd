@echo off
rem Puts this folder's Brickwall in your Start menu, and has it open .brickwall files.
setlocal
set "PROGRAM=%~dp0brickwall-gui.exe"
set "CLASSES=HKCU\Software\Classes"
reg add "%CLASSES%\.brickwall" /ve /d "Brickwall.Project" /f >nul || exit /b 1
reg add "%CLASSES%\Brickwall.Project" /ve /d "Brickwall project" /f >nul
reg add "%CLASSES%\Brickwall.Project\DefaultIcon" /ve /d "%PROGRAM%,0" /f >nul
reg add "%CLASSES%\Brickwall.Project\shell\open\command" /ve /d "\"%PROGRAM%\" \"%%1\"" /f >nul
powershell -NoProfile -Command "$link = (New-Object -ComObject WScript.Shell).CreateShortcut((Join-Path ([Environment]::GetFolderPath('Programs')) 'Brickwall.lnk')); $link.TargetPath = $env:PROGRAM; $link.Save()"
echo Brickwall is in your Start menu. If you move this folder, run this again.
pause
