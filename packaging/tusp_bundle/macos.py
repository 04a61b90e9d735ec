"""The file type as macOS reads it from the application's Info.plist."""

from tusp_bundle.identity import GUI_PROGRAM, IDENTIFIER, PROJECT_MIME_TYPE, PROJECT_SUFFIX, PROJECT_TITLE, TITLE

_PROJECT_TYPE = f"{IDENTIFIER}.project"


def info_plist(icon_name: str) -> dict[str, object]:
    return {
        "CFBundleDisplayName": TITLE,
        "CFBundleExecutable": GUI_PROGRAM,
        "LSBackgroundOnly": False,  # PyInstaller would set it, because `tusp` is a console program
        "NSHighResolutionCapable": True,
        "CFBundleDocumentTypes": [
            {
                "CFBundleTypeName": PROJECT_TITLE,
                "CFBundleTypeRole": "Editor",
                "CFBundleTypeIconFile": icon_name,
                "LSHandlerRank": "Owner",
                "LSItemContentTypes": [_PROJECT_TYPE],
            }
        ],
        "UTExportedTypeDeclarations": [
            {
                "UTTypeIdentifier": _PROJECT_TYPE,
                "UTTypeDescription": PROJECT_TITLE,
                "UTTypeConformsTo": ["public.json"],
                "UTTypeTagSpecification": {
                    "public.filename-extension": [PROJECT_SUFFIX.removeprefix(".")],
                    "public.mime-type": [PROJECT_MIME_TYPE],
                },
            }
        ],
    }
