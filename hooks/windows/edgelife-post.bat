@echo off
rem Rewrites a posted program in place: edgelife-post.bat "PROGRAM". See docs/hooks.md.
setlocal EnableExtensions DisableDelayedExpansion

if not defined EDGELIFE set "EDGELIFE=%~dp0edgelife.exe"
rem Leave the machine empty if a shop file, edgelife.yaml, names it.
if not defined EDGELIFE_MACHINE set "EDGELIFE_MACHINE="
if not defined EDGELIFE_OPTIONS set "EDGELIFE_OPTIONS="

rem There are no bracketed blocks, as a ")" in a path would close one.
set "code=2"
if "%~1"=="" goto usage
rem A second argument is the rest of an unquoted path, whose first part may name another file.
if not "%~2"=="" goto usage

set "machine=--default-machine generic-mill"
if defined EDGELIFE_MACHINE set machine=--machine "%EDGELIFE_MACHINE%"
set "posted_size=%~z1"
"%EDGELIFE%" optimize "%~f1" %machine% --in-place --quiet %EDGELIFE_OPTIONS%
set "code=%errorlevel%"
if "%code%"=="0" exit /b 0

rem A report can fail once the program is replaced. The note's first line then says so.
set "note=none"
if exist "%~f1.edgelife-error.txt" set /p note=<"%~f1.edgelife-error.txt"
if "%note:~0,16%"=="edgelife rewrote" goto rewritten
if not "%~z1"=="%posted_size%" goto changed
echo edgelife did NOT rewrite "%~f1". It is still the original. Exit code %code%. 1>&2
goto failed

:rewritten
echo edgelife rewrote "%~f1", but then failed. Exit code %code%. 1>&2
goto failed

:changed
echo edgelife failed, and "%~f1" has changed since this post. Check it. Exit code %code%. 1>&2
goto failed

:usage
echo edgelife did NOT run. Give the path of one program, in double quotes. 1>&2

:failed
rem The window would close before the reason could be read.
if not defined EDGELIFE_NO_PAUSE pause
exit /b %code%
