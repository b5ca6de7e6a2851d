@echo off
rem Runs the watcher with Task Scheduler: edgelife-service.bat install, restart, status or remove. See docs/hooks.md.
setlocal EnableExtensions DisableDelayedExpansion

rem Fill these in. Write a share as \\server\share\folder, and end no path with a backslash.
if not defined EDGELIFE_INBOX set "EDGELIFE_INBOX=C:\edgelife\inbox"
if not defined EDGELIFE_SEND set "EDGELIFE_SEND=C:\edgelife\send"
if not defined EDGELIFE_REJECTED set "EDGELIFE_REJECTED=C:\edgelife\rejected"
rem Leave the machine empty if routes or shop files name the machines.
if not defined EDGELIFE_MACHINE set "EDGELIFE_MACHINE="
if not defined EDGELIFE_OPTIONS set "EDGELIFE_OPTIONS="
rem Leave the account empty for NETWORK SERVICE. For DOMAIN\name, Windows asks for the password.
if not defined EDGELIFE_ACCOUNT set "EDGELIFE_ACCOUNT="
rem A second inbox needs a copy of this file with another task name.
if not defined EDGELIFE_TASK set "EDGELIFE_TASK=edgelife-watch"
if not defined EDGELIFE set "EDGELIFE=%~dp0edgelife.exe"

rem There are no bracketed blocks, as a ")" in a path would close one.
if /i "%~1"=="install" goto install
if /i "%~1"=="restart" goto restart
if /i "%~1"=="remove" goto remove
if /i "%~1"=="status" goto status
echo Use: edgelife-service.bat install, restart, status or remove. 1>&2
exit /b 2

:install
set "task=%TEMP%\edgelife-task-%RANDOM%.xml"
set "machine="
if defined EDGELIFE_MACHINE set machine=--machine "%EDGELIFE_MACHINE%"
"%EDGELIFE%" watch "%EDGELIFE_INBOX%" --out-dir "%EDGELIFE_SEND%" --rejected "%EDGELIFE_REJECTED%" %machine% --quiet %EDGELIFE_OPTIONS% --write-task "%task%"
if not "%errorlevel%"=="0" goto bad_settings
set "account="
if defined EDGELIFE_ACCOUNT set account=/ru "%EDGELIFE_ACCOUNT%" /rp *
schtasks /create /tn "%EDGELIFE_TASK%" /xml "%task%" %account% /f
set "code=%errorlevel%"
del "%task%"
if not "%code%"=="0" goto refused

:restart
rem This fails if it is not running. A program in hand is finished from the journal.
schtasks /end /tn "%EDGELIFE_TASK%" >nul 2>&1
call :wait
schtasks /run /tn "%EDGELIFE_TASK%"
if not "%errorlevel%"=="0" goto refused
call :wait

:status
"%EDGELIFE%" watch "%EDGELIFE_INBOX%" --status
exit /b %errorlevel%

:remove
rem It is switched off first, or it could start again within the minute.
schtasks /change /tn "%EDGELIFE_TASK%" /disable >nul 2>&1
schtasks /end /tn "%EDGELIFE_TASK%" >nul 2>&1
schtasks /delete /tn "%EDGELIFE_TASK%" /f
if not "%errorlevel%"=="0" goto refused
echo The task is removed. The folders and their programs stay.
exit /b 0

:wait
rem Three seconds. The timeout command fails where there is no keyboard.
ping -n 4 127.0.0.1 >nul 2>&1
exit /b 0

:bad_settings
echo Nothing was installed. Correct the settings at the top of "%~f0". 1>&2
exit /b 2

:refused
echo Task Scheduler gave the error above. If access is denied, open the Command Prompt with "Run as administrator". 1>&2
exit /b 1
