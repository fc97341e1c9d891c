/* Fuzzes the editor of a GeoPackage's CREATE statements. */
#include "formats/gpkg/definition.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    /* A byte beyond ASCII stands for a whole word, which the fuzzer would seldom find. */
    static const char *const WORDS[] = {" UNIQUE ",
                                        " CHECK ",
                                        " CONSTRAINT ",
                                        " FOREIGN KEY ",
                                        " ON CONFLICT ",
                                        " REFERENCES ",
                                        " ON DELETE SET ",
                                        " g POINT ",
                                        " a ",
                                        "\"b\"\"\"",
                                        "(",
                                        ")",
                                        ",",
                                        "/*"};
    bytes text = {0};
    for (size_t i = 0; i < size; i++) {
        const char letter[] = {(char)data[i], '\0'};
        bytes_add_string(&text, data[i] < 128 ? letter : WORDS[data[i] % COUNT_OF(WORDS)]);
    }
    /* A copy of the exact size lets the sanitizer see a read past the end. */
    char *sql = new_string("%s", bytes_string(&text));
    const char *names[] = {"a", "b\""};
    const table_edit edit = {"g",       "POINT", "MULTIPOINT", {names, COUNT_OF(names)},
                             ", added", true,    {names, 1}};
    bool lost_constraint = false;
    char *edited = definition_edit_table(sql, &edit, &lost_constraint);
    if (!strstr(edited, edit.added_columns) ||
        (lost_constraint && !definition_mentions(sql, edit.dropped_columns, true))) {
        abort();
    }
    free(edited);
    free(sql);
    free(text.data);
    return 0;
}
