/* A comparison in which a side is an assessment program's own file. */
#ifndef MASORACLE_PROGRAM_FILES_H
#define MASORACLE_PROGRAM_FILES_H

#include "masoracle/bridge.h"

/* A `wanted` that is a case has its run as its table. */
mas_status mas_compare_programs(const mas_reading *wanted, const mas_reading *got,
                                mas_bridge_options options, mas_bridge *bridge,
                                mas_verdict *verdict, mas_messages *messages);

#endif
