/* Encodings and archives that users have and we do not read, known by their first bytes. */
#ifndef LZBWT_FOREIGN_H
#define LZBWT_FOREIGN_H

#include "common/base/input.h"

typedef struct {
    const char *name;
    const char *command; /* converts it */
} ForeignForm;

/* The form that the input's next bytes have, or NULL. */
const ForeignForm *foreign_form(Input *input);

_Noreturn void refuse_foreign_form(const Input *input, const ForeignForm *form);

#endif
