/* Options that several commands share. */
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

mas_status cli_seed(const cli_arguments *arguments, uint64_t *seed, mas_messages *messages)
{
    size_t given = 1;
    mas_status status = cli_count(arguments, "--seed", 0, UINT32_MAX, &given, messages);
    *seed = given;
    return status;
}

mas_status cli_adapter(const cli_arguments *arguments, mas_adapter *adapter, mas_messages *messages)
{
    *adapter = (mas_adapter){.command = cli_text(arguments, "--with"), .timeout = 60.0};
    mas_status status = cli_number(arguments, "--timeout", 0.001, 1e7, &adapter->timeout, messages);
    return status == MAS_OK && adapter->command != NULL ? mas_adapter_check(adapter, messages)
                                                        : status;
}

mas_status cli_tolerance(const cli_arguments *arguments, mas_tolerance *tolerance,
                         mas_messages *messages)
{
    *tolerance = mas_default_tolerance();
    tolerance->widen = cli_text(arguments, "--rtol") == NULL;
    mas_status status = cli_number(arguments, "--rtol", 0.0, 1e300, &tolerance->rtol, messages);
    return status == MAS_OK
               ? cli_number(arguments, "--atol", 0.0, 1e300, &tolerance->atol, messages)
               : status;
}

bool cli_strict(const cli_arguments *arguments)
{
    return cli_text(arguments, "--strict") != NULL || arguments->merged_strictly;
}
