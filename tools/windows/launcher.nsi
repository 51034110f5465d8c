; Intenta.exe: opens the app with no console, and speaks up if Python dies without a word.

!include common.nsh

Icon "${ICON}"
Caption "Intenta"
SilentInstall silent
!insertmacro Describe "Intenta"

LoadLanguageFile "${NSISDIR}\Contrib\Language files\English.nlf"
LoadLanguageFile "${NSISDIR}\Contrib\Language files\Spanish.nlf"

!insertmacro Text Incomplete \
  "Some of Intenta's files are missing. Run the installer again, or unpack the whole zip first. The records are kept." \
  "Faltan archivos de Intenta. Ejecute de nuevo el instalador, o descomprima antes todo el zip. Los registros se conservan."
!insertmacro Text Blocked \
  "Windows did not let Intenta start. Smart App Control, or a policy of your organisation, may have blocked it.$\n$\nInstalling again does not help. Show your IT staff the page Installing of Intenta's manual." \
  "Windows no ha dejado que Intenta se inicie. Puede haberlo bloqueado el Control inteligente de aplicaciones, o una directiva de su organización.$\n$\nInstalarlo de nuevo no sirve. Muestre al personal de informática la página Installing del manual de Intenta."
!insertmacro Text Crashed \
  "Intenta stopped unexpectedly (code $0). What was recorded is kept.$\n$\nIf it happens again, install the newest graphics driver from the computer's maker, and run Intenta's installer again.$\n$\nAny details are in $1\errors.log." \
  "Intenta se detuvo de forma inesperada (código $0). Lo registrado se conserva.$\n$\nSi se repite, instale el controlador gráfico más reciente del fabricante del ordenador y ejecute de nuevo el instalador de Intenta.$\n$\nLos detalles, si los hay, están en $1\errors.log."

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
