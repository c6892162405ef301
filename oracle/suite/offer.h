/* Offering a case of the suite to another program. */
#ifndef MASORACLE_OFFER_H
#define MASORACLE_OFFER_H

#include "masoracle/suite.h"

/* If the program answers, its results are judged into `entry`. A case that is `alone` was asked for
 * by name. */
mas_adapter_outcome mas_offer_case(mas_suite_case *entry, const mas_suite_options *options,
                                   bool alone, const mas_table *expected, mas_table *results,
                                   mas_messages *messages);

#endif
