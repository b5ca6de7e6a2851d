@echo off
rem Drop a program on this file to open its review page. See docs/review.md.
setlocal EnableExtensions DisableDelayedExpansion

if not defined EDGELIFE set "EDGELIFE=%~dp0edgelife.exe"

rem There are no bracketed blocks, as a ")" in a path would close one.
set "code=2"
if "%~1"=="" goto usage
if not "%~2"=="" goto usage
rem Windows cuts a dropped path at an "&", unless the path has a space too.
if not exist "%~f1" goto missing

"%EDGELIFE%" review "%~f1" %EDGELIFE_REVIEW_OPTIONS%
set "code=%errorlevel%"
if "%code%"=="0" exit /b 0
goto failed

:missing
echo edgelife cannot find "%~f1". If its path has an "&", copy the program to another folder first. 1>&2
goto failed

:usage
echo Drag one CNC program from the Explorer, and drop it on edgelife-review.bat. 1>&2

:failed
rem The window would close before the reason could be read.
if not defined EDGELIFE_NO_PAUSE pause
exit /b %code%
