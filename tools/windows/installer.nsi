; Installs Intenta for one user, with no administrator and no network.
; The records are in another folder, and nothing here touches it.
; packaging.py also defines FOLDER, the files to install, their SIZE_KB, and SIDE_PICTURE,
; and perhaps SIGN, a script that signs the file which it is given.

; LZMA is smaller, and several times slower to pack and to unpack.
SetCompressor zlib

!include common.nsh
!include MUI2.nsh
!include WinVer.nsh
!include Win\COM.nsh
!include Win\Propkey.nsh

!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Intenta"
!define CURRENT "$INSTDIR\${RUNTIME}"
!define PREVIOUS "$INSTDIR\${RUNTIME}.old"

!ifdef SIGN
  !uninstfinalize 'sh "${SIGN}" "%1"' = 0
  !finalize 'sh "${SIGN}" "%1"' = 0
!endif

Var Unpacking

InstallDir "$LOCALAPPDATA\Programs\Intenta"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" InstallLocation
AllowSkipFiles off
BrandingText "Intenta ${VERSION}"
!insertmacro Describe "Intenta's installer"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEFINISHPAGE_BITMAP "${SIDE_PICTURE}"
!define MUI_WELCOMEPAGE_TEXT "$(Welcome)"
!define MUI_FINISHPAGE_TEXT "$(Installed)"
!define MUI_FINISHPAGE_RUN "$INSTDIR\Intenta.exe"
!define MUI_FINISHPAGE_SHOWREADME
!define MUI_FINISHPAGE_SHOWREADME_TEXT "$(OnDesktop)"
!define MUI_FINISHPAGE_SHOWREADME_FUNCTION AddDesktopIcon
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(RecordsStay)"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES

!macro Language name
  !insertmacro MUI_LANGUAGE ${name}
!macroend
!include "${TEXTS}"

; Move the installed version aside, once nothing runs from it. A running program cannot be written.
!macro SetAside
  ${DoWhile} ${FileExists} "${CURRENT}\*"
    RMDir /r "${PREVIOUS}"
    ClearErrors
    ${If} ${FileExists} "${CURRENT}\python3.dll"
      FileOpen $0 "${CURRENT}\python3.dll" a
      FileClose $0
    ${EndIf}
    ${IfNot} ${Errors}
      Rename "${CURRENT}" "${PREVIOUS}"
    ${EndIf}
    ; Asking for the error flag clears it, so the folder itself tells whether it moved.
    ${If} ${FileExists} "${CURRENT}\*"
    ${AndIf} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(InUse)" /SD IDCANCEL IDCANCEL`
      SetErrorLevel 2
      Quit
    ${EndIf}
  ${Loop}
!macroend

!macro ChangePath how runtime
  ExecWait '"${runtime}\pythonw.exe" -I "${runtime}\user_path.py" ${how} "$INSTDIR\bin"'
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
!macroend

Function .onInit
  ${IfNot} ${AtLeastWin10}
    MessageBox MB_ICONSTOP "$(OldWindows)" /SD IDOK
    Abort
  ${EndIf}
FunctionEnd

; A full disk leaves the version that was there.
Function .onInstFailed
  ${If} $Unpacking == yes
    SetOutPath "$TEMP"
    RMDir /r "${CURRENT}"
    Rename "${PREVIOUS}" "${CURRENT}"
  ${EndIf}
FunctionEnd

; Make the shortcut $9. It has the app's own ID, so that its window can be pinned to the taskbar.
Function AddShortcut
  CreateShortcut "$9" "$INSTDIR\Intenta.exe"
  !insertmacro ComHlpr_CreateInProcInstance ${CLSID_ShellLink} ${IID_IPersistFile} r0 ""
  ${If} $0 P<> 0
    ${IPersistFile::Load} $0 '(r9, ${STGM_READWRITE}).r2'
    ${IUnknown::QueryInterface} $0 '("${IID_IPropertyStore}", .r1)'
    ${If} $2 >= 0
    ${AndIf} $1 P<> 0
      System::Call '*${SYSSTRUCT_PROPERTYKEY}(${PKEY_AppUserModel_ID})p.r2'
      System::Call '*(&w32 "Intenta.Intenta")p.r3'
      System::Call '*${SYSSTRUCT_PROPVARIANT}(${VT_LPWSTR},,r3)p.r4'
      ${IPropertyStore::SetValue} $1 '(r2, r4)'
      ${IPropertyStore::Commit} $1 ''
      ${IPersistFile::Save} $0 '(r9, 1)'
      ${IUnknown::Release} $1 ''
    ${EndIf}
    ${IUnknown::Release} $0 ''
  ${EndIf}
FunctionEnd

Function AddDesktopIcon
  StrCpy $9 "$DESKTOP\Intenta.lnk"
  Call AddShortcut
FunctionEnd

Section
  !insertmacro SetAside
  StrCpy $Unpacking yes
  SetDetailsPrint none
  SetOutPath "$INSTDIR"
  File /r "${FOLDER}/*"
  SetOutPath "$INSTDIR"
  WriteUninstaller "$INSTDIR\Uninstall.exe"

  StrCpy $9 "$SMPROGRAMS\Intenta.lnk"
  Call AddShortcut
  CreateShortcut "$SMPROGRAMS\Intenta manual.lnk" "${CURRENT}\manual\index.html"
  !insertmacro ChangePath add "${CURRENT}"

  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayName "Intenta"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayIcon "$INSTDIR\Intenta.exe"
  WriteRegStr HKCU "${UNINSTALL_KEY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\Uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL_KEY}" QuietUninstallString '"$INSTDIR\Uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" EstimatedSize ${SIZE_KB}
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoModify 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoRepair 1
  RMDir /r "${PREVIOUS}"
SectionEnd

Section Uninstall
  SetOutPath "$TEMP"
  !insertmacro SetAside
  SetDetailsPrint none
  !insertmacro ChangePath remove "${PREVIOUS}"
  RMDir /r "${PREVIOUS}"
  Delete "$INSTDIR\bin\intenta.exe"
  Delete "$INSTDIR\Intenta.exe"
  Delete "$INSTDIR\Uninstall.exe"
  ; Only if they are empty.
  RMDir "$INSTDIR\bin"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Intenta.lnk"
  Delete "$SMPROGRAMS\Intenta manual.lnk"
  Delete "$DESKTOP\Intenta.lnk"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
SectionEnd
