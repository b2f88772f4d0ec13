@echo off
rem Starts Infill. JAVA_HOME names the Java to use; JAVA_OPTS and INFILL_JAVA_OPTS give it options.
setlocal

set "INFILL_JAVA=java.exe"
if defined JAVA_HOME set "INFILL_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if defined JAVA_HOME if exist "%INFILL_JAVA%" goto run
if not defined JAVA_HOME where /q java.exe && goto run
echo error: Infill needs Java 17 or newer; put it on PATH or set JAVA_HOME 1>&2
exit /b 1

:run
rem Infill writes UTF-8, so the console is switched to it and back.
for /f "tokens=2 delims=:." %%p in ('chcp ^<nul') do set "INFILL_CODE_PAGE=%%p"
chcp 65001 <nul >nul 2>&1
"%INFILL_JAVA%" %JAVA_OPTS% %INFILL_JAVA_OPTS% -jar "%~dp0..\lib\infill-cli.jar" %*
set "INFILL_STATUS=%ERRORLEVEL%"
if defined INFILL_CODE_PAGE chcp %INFILL_CODE_PAGE% <nul >nul 2>&1
exit /b %INFILL_STATUS%
