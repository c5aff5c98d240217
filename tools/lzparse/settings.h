/* lzparse's options, checked and completed with their defaults. */
#ifndef LZBWT_SETTINGS_H
#define LZBWT_SETTINGS_H

#include "formats/container.h"
#include "formats/text/text_reader.h"
#include "tools/cli/parse_options.h"

typedef struct {
    TextForm form;
    Letters letters;
    Order order;
    Strands strands;     /* that every record is to have; unstated leaves old ones as they are */
    bool joins;          /* the records, into one plain text */
    bool makes_records;  /* of the new texts */
    bool requires_names; /* with --index alone, they are kept only if there are records */
    bool lacks_form;     /* new texts must make records, and nothing tells how */
    const char *const *drop; /* the option's value, for next_argument() */
} Settings;

/* Ends the program if the options contradict each other. */
void check_parse_options(const ParseOptions *given, const Arguments *arguments);

/* Whether any of them asks for a collection. */
bool asks_for_records(const ParseOptions *given);

/* `first` is the first operand, if it is an lzbwt file. A .rlx supplies its own build options. */
Settings resolve_options(const ParseOptions *given, const Arguments *arguments,
                         const Reader *first);

#endif
