@echo off
rem Starts frsim from an unpacked release.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" "@%~dp0..\lib\jvm.options" %FRSIM_JAVA_OPTIONS% -jar "%~dp0..\lib\frsim-app.jar" %*
exit /b %ERRORLEVEL%
