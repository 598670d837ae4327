"""The icons in use, as characters of Font Awesome 6 Solid."""

BACK, FORWARD, UNFOLDED = "\uf053", "\uf054", "\uf078"
PLAY, PAUSE, STEP_BACK, STEP_FORWARD = "\uf04b", "\uf04c", "\uf048", "\uf051"
LOOP, SOUND, MUTED = "\uf363", "\uf028", "\uf6a9"
ZOOM_IN, ZOOM_OUT, SPLIT, FULL_SCREEN, DIVIDER = "\uf00e", "\uf010", "\uf0db", "\uf065", "\uf337"
CAMERA, RECORD, STOP, VIDEO = "\uf030", "\uf192", "\uf04d", "\uf03d"
SCREEN, WINDOW, PICTURE, FILES, FOLDER, DROP = "\uf390", "\uf2d0", "\uf03e", "\uf302", "\uf07c", "\uf56f"
NAMES, HIGHLIGHT, PATTERNS, SWAP, PICK = "\uf02b", "\uf591", "\uf84c", "\uf362", "\uf1fb"
EYE, SETTINGS, ADVANCED, KEYS, HELP, QUIT = "\uf06e", "\uf013", "\uf1de", "\uf11c", "\uf059", "\uf011"
CHECK, CLOSE, REMOVE, EDIT, RESET, COPY, INSTALL = "\uf00c", "\uf00d", "\uf2ed", "\uf304", "\uf2ea", "\uf0c5", "\uf0ad"
INFO, SUCCESS, FAILURE = "\uf05a", "\uf058", "\uf071"
ARROWS = {"left": "\uf060", "up": "\uf062", "down": "\uf063", "right": "\uf061"}
