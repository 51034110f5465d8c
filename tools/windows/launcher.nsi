; Intenta.exe: opens the app with no console, and speaks up if Python dies without a word.

!include common.nsh

Icon "${ICON}"
Caption "Intenta"
SilentInstall silent
!insertmacro Describe "Intenta"

!macro Language name
  LoadLanguageFile "${NSISDIR}\Contrib\Language files\${name}.nlf"
!macroend
!include "${TEXTS}"

; game.desktop.TOLD: the app has shown a dialog of its own.
!define TOLD 10
; STATUS_SYSTEM_INTEGRITY_POLICY_VIOLATION: a DLL that Python itself needs was blocked.
!define BLOCKED 0xC0E90002

Section
  ClearErrors
  ExecWait '"$EXEDIR\${RUNTIME}\pythonw.exe" -I -m game.desktop' $0
  ${If} ${Errors}
    StrCpy $0 1
    ${If} ${FileExists} "$EXEDIR\${RUNTIME}\pythonw.exe"
      MessageBox MB_ICONSTOP|MB_SETFOREGROUND "$(Blocked)"
    ${Else}
      MessageBox MB_ICONSTOP|MB_SETFOREGROUND "$(Incomplete)"
    ${EndIf}
  ${ElseIf} $0 = ${BLOCKED}
    MessageBox MB_ICONSTOP|MB_SETFOREGROUND "$(Blocked)"
  ${ElseIf} $0 <> 0
  ${AndIf} $0 <> ${TOLD}
    ReadEnvStr $1 INTENTA_HOME
    ${If} $1 == ""
      StrCpy $1 "$LOCALAPPDATA\Intenta"
    ${EndIf}
    MessageBox MB_ICONSTOP|MB_SETFOREGROUND "$(Crashed)"
  ${EndIf}
  SetErrorLevel $0
SectionEnd
