; What the installer and the launcher share. packaging.py defines OUT, VERSION, ICON and RUNTIME,
; and TEXTS, a file from texts.py that calls the macro Language for each language.

Target amd64-unicode
Name "Intenta"
OutFile "${OUT}"
RequestExecutionLevel user
ManifestDPIAware true
ManifestSupportedOS all

!include LogicLib.nsh

!macro Describe description
  VIProductVersion "${VERSION}.0"
  VIAddVersionKey /LANG=0 "ProductName" "Intenta"
  VIAddVersionKey /LANG=0 "FileDescription" "${description}"
  VIAddVersionKey /LANG=0 "FileVersion" "${VERSION}"
  VIAddVersionKey /LANG=0 "LegalCopyright" "MIT licence"
!macroend
