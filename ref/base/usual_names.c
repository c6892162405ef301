#include "masref/usual_names.h"

static const mas_usual_name names[] = {
#define NAME(words, ...) {.names = (words), .quantity = __VA_ARGS__},
#define PART(words, of)
#include "quantities/usual_names.inc"
#undef NAME
#undef PART
};

static const mas_usual_part parts[] = {
#define NAME(words, ...)
#define PART(words, of) {(words), (of)},
#include "quantities/usual_names.inc"
};

size_t mas_usual_name_count(void)
{
    return sizeof names / sizeof *names;
}

const mas_usual_name *mas_usual_name_at(size_t position)
{
    return &names[position];
}

size_t mas_usual_part_count(void)
{
    return sizeof parts / sizeof *parts;
}

const mas_usual_part *mas_usual_part_at(size_t position)
{
    return &parts[position];
}
