"""What the Windows installer and Intenta.exe say.

Those are no Python programs. Their texts stand here so that they are in the catalogues, from which
the Windows build writes them out in every language.
"""

from bci.language import N_

TEXTS = {
    "Welcome": N_(
        "This installs Intenta {version} for your user. It needs no administrator and no internet."
        "\n\nIf Intenta is here already, it is replaced, and the patients' records are kept."
        "\n\nIntenta is not a certified medical device."
    ),
    "Installed": N_("Intenta is in the Start menu."),
    "OnDesktop": N_("Put an icon on the desktop"),
    "RecordsStay": N_(
        "This removes the program. The patients' records stay on this computer, usually in "
        "{folder}."
    ),
    "InUse": N_("Intenta is open, or another program is using its files. Close it, and try again."),
    "OldWindows": N_("Intenta needs Windows 10 or later."),
    "Incomplete": N_(
        "Some of Intenta's files are missing. Run the installer again, or unpack the whole zip "
        "first. The records are kept."
    ),
    "Blocked": N_(
        "Windows did not let Intenta start. Smart App Control, or a policy of your organisation, "
        "may have blocked it.\n\nInstalling again does not help. Show your IT staff the page "
        "Installing of Intenta's manual."
    ),
    "Crashed": N_(
        "Intenta stopped unexpectedly (code {code}). What was recorded is kept.\n\nIf it happens "
        "again, install the newest graphics driver from the computer's maker, and run Intenta's "
        "installer again.\n\nAny details are in {log}."
    ),
}
"""By their names in installer.nsi and launcher.nsi."""
