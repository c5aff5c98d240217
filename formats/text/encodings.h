/* Recognizes unsupported encodings and archives by their first bytes, to suggest a converter. */
#ifndef LZBWT_ENCODINGS_H
#define LZBWT_ENCODINGS_H

#include "common/io/input.h"

typedef struct {
    const char *name;
    const char *command; /* converts it */
} ForeignForm;

/* The form that the input's next bytes have, or NULL. */
const ForeignForm *foreign_form(Input *input);

/* The same for the first bytes of a file that has not been decompressed. */
const ForeignForm *foreign_form_of_bytes(const uint8_t *bytes, size_t size);

_Noreturn void refuse_foreign_file(const char *name, const ForeignForm *form);
_Noreturn void refuse_foreign_form(const Input *input, const ForeignForm *form);

#endif
