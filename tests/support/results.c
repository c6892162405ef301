#include "support.h"

#include "masref/case_io.h"
#include "masref/run.h"

mas_table results_from_text(const char *text)
{
    mas_case *model = case_from_text(text);
    mas_table table = {0};
    mas_messages messages = {0};
    mas_status status = mas_case_results(model, &table, &messages);
    mas_case_free(model);
    assert_ok(status, &messages);
    return table;
}
