/* Paths and arguments are in UTF-8, which simdclip.manifest makes the program's code page. */
#include "system.h"

#include "base/path.h"

#include <direct.h>
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <string.h>

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

static bool fail_with_last_error(void) {
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_NAME:
        errno = ENOENT;
        break;
    case ERROR_ALREADY_EXISTS:
    case ERROR_FILE_EXISTS:
        errno = EEXIST;
        break;
    case ERROR_DISK_FULL:
        errno = ENOSPC;
        break;
    case ERROR_ACCESS_DENIED:
    case ERROR_SHARING_VIOLATION:
        errno = EACCES;
        break;
    default:
        errno = EIO;
    }
    return false;
}

/* The console outlives the program. */
static UINT console_code_page;
static void restore_console(void) { SetConsoleOutputCP(console_code_page); }

void system_start(void) {
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    console_code_page = GetConsoleOutputCP();
    if (console_code_page && SetConsoleOutputCP(CP_UTF8)) {
        atexit(restore_console);
    }
}

static HANDLE handle_of(FILE *stream) { return (HANDLE)_get_osfhandle(_fileno(stream)); }

bool system_is_terminal(FILE *stream) {
    DWORD mode = 0;
    return GetConsoleMode(handle_of(stream), &mode) &&
           SetConsoleMode(handle_of(stream), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

bool system_is_separator(char c) { return c == '/' || c == '\\' || c == ':'; }

void system_use_slashes(char *path) {
    while ((path = strchr(path, '\\'))) {
        *path = '/';
    }
}

/* These name devices in every folder. */
bool system_reserves_name(const char *name) {
    static const char *const devices[] = {"CON", "PRN", "AUX", "NUL", "COM", "LPT"};
    const size_t length = strcspn(name, ".");
    for (size_t i = 0; i < COUNT_OF(devices); i++) {
        if (_strnicmp(name, devices[i], 3) == 0 &&
            (i < 4 ? length == 3 : length == 4 && name[3] >= '0' && name[3] <= '9')) {
            return true;
        }
    }
    return false;
}

/* With no right to read or write, which a file or a folder grants whoever else has it open. */
static HANDLE open_to_ask(const char *path) {
    return CreateFileA(path, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                       OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
}

static file_identity identify_handle(HANDLE file) {
    BY_HANDLE_FILE_INFORMATION about;
    if (GetFileType(file) != FILE_TYPE_DISK || !GetFileInformationByHandle(file, &about)) {
        return (file_identity){.kind = DEVICE_FILE};
    }
    return (file_identity){
        about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? FOLDER_FILE : PLAIN_FILE,
        about.dwVolumeSerialNumber, (uint64_t)about.nFileIndexHigh << 32 | about.nFileIndexLow};
}

file_identity system_identify(const char *path) {
    if (strcmp(path, "/dev/stdin") == 0 || strcmp(path, "/dev/stdout") == 0) {
        return identify_handle(handle_of(strcmp(path, "/dev/stdin") == 0 ? stdin : stdout));
    }
    /* Opening a named pipe would take its one connection, and CON cannot be opened this way. */
    if (_strnicmp(path, "//./pipe/", 9) == 0 || _strnicmp(path, "\\\\.\\pipe\\", 9) == 0 ||
        _stricmp(path, "CON") == 0) {
        return (file_identity){.kind = DEVICE_FILE};
    }
    const HANDLE file = open_to_ask(path);
    if (file == INVALID_HANDLE_VALUE) {
        fail_with_last_error();
        return (file_identity){.kind = NO_FILE};
    }
    const file_identity found = identify_handle(file);
    CloseHandle(file);
    return found;
}

char *system_real_path(const char *path) {
    const HANDLE file = open_to_ask(path);
    if (file == INVALID_HANDLE_VALUE) {
        return NULL;
    }
    char found[4 * MAX_PATH];
    const DWORD length = GetFinalPathNameByHandleA(file, found, sizeof found, 0);
    CloseHandle(file);
    if (length == 0 || length >= sizeof found) {
        return NULL;
    }
    /* It starts with a prefix after which Windows would take a slash for part of a name. */
    system_use_slashes(found);
    return strncmp(found, "//?/UNC/", 8) == 0 ? new_string("//%s", found + 8)
                                              : new_string("%s", found + strlen("//?/"));
}

char *system_program_path(void) { return system_real_path(_pgmptr); }

bool system_make_folder(const char *path) { return _mkdir(path) == 0; }

bool system_make_unique_folder(char *path) {
    char *mark = path + strlen(path) - strlen("XXXXXX");
    for (unsigned tries = 0; tries < 1000; tries++) {
        snprintf(mark, sizeof "XXXXXX", "%06x",
                 (unsigned)(GetCurrentProcessId() + tries) & 0xffffff);
        if (system_make_folder(path)) {
            return true;
        }
        if (errno != EEXIST) {
            break;
        }
    }
    return false;
}

static void remove_tree(const char *path) {
    string_list names = {0};
    path_list_folder(path, &names);
    for (size_t i = 0; i < names.count; i++) {
        char *inner = new_string("%s/%s", path, names.items[i]);
        if (!DeleteFileA(inner) && !RemoveDirectoryA(inner)) {
            remove_tree(inner);
        }
        free(inner);
    }
    free_strings(&names);
    RemoveDirectoryA(path);
}

void system_remove_folder(const char *path) {
    _fcloseall(); /* an open file cannot be removed */
    remove_tree(path);
}

bool system_rename(const char *from, const char *to) {
    return MoveFileExA(from, to, MOVEFILE_REPLACE_EXISTING) || fail_with_last_error();
}

/* tmpfile would try the root of the drive, where few may write. */
FILE *system_temporary_file(void) {
    char folder[MAX_PATH + 1], path[MAX_PATH + 1];
    HANDLE file = INVALID_HANDLE_VALUE;
    if (GetTempPathA(sizeof folder, folder) && GetTempFileNameA(folder, "sim", 0, path)) {
        file = CreateFileA(path, GENERIC_READ | GENERIC_WRITE, 0, NULL, OPEN_EXISTING,
                           FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE, NULL);
    }
    if (file == INVALID_HANDLE_VALUE) {
        fail_with_last_error();
        return NULL;
    }
    return _fdopen(_open_osfhandle((intptr_t)file, _O_BINARY), "w+b");
}

static void (*before_the_end)(void);

/* Windows runs it on a new thread, and goes on to the handler that ends the program. */
static BOOL WINAPI handle_interrupt(DWORD event) {
    (void)event;
    before_the_end();
    if (console_code_page) {
        restore_console();
    }
    return FALSE;
}

bool system_on_interrupt(void (*clean_up)(void)) {
    before_the_end = clean_up;
    return SetConsoleCtrlHandler(handle_interrupt, TRUE) || fail_with_last_error();
}
