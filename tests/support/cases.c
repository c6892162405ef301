#include "support.h"

#include <stdlib.h>
#include <string.h>

#include "masref/case_io.h"

mas_status parse_case_text(const char *text, mas_case **model, mas_messages *messages)
{
    char *json = strdup(text);
    if (json == NULL) {
        return mas_out_of_memory(messages);
    }
    for (char *quote = strchr(json, '\''); quote != NULL; quote = strchr(quote, '\'')) {
        *quote = '"';
    }
    mas_status status = mas_case_parse(json, "case.json", model, messages);
    free(json);
    return status;
}

mas_case *case_from_text(const char *text)
{
    mas_case *model = NULL;
    mas_messages messages = {0};
    assert_ok(parse_case_text(text, &model, &messages), &messages);
    return model;
}
