/* The observations that a command works with. */
#include "cli.h"
#include "masref/objective.h"

mas_status cli_observations(const cli_arguments *arguments, const mas_case *model,
                            mas_observations *observations, mas_messages *messages)
{
    mas_status status =
        mas_case_observations(model, cli_text(arguments, "--observations"), observations, messages);
    return status == MAS_OK && observations->source != NULL
               ? cli_protect(arguments, observations->source, messages)
               : status;
}
