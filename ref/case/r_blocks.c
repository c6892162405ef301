/* The blocks of the R programs' input: a line "# Name, comment", then numbers. */
#include "case/r_blocks.h"

#include <math.h>
#include <string.h>

#include "masref/limits.h"
#include "masref/r_input.h"
#include "masref/text.h"

/* Semicolons and quotes come from a spreadsheet; the last two bytes are a no-break space. */
#define SEPARATORS " \t;\"\xC2\xA0"
#define NAME_ENDS ",:(\n"
#define DIGITS "0123456789"
#define BY_PLACE R_BY_POPULATION, R_BY_AREA

enum {
    WORD_SIZE = 64
};

static const r_layout layouts[R_BLOCKS] = {
    [R_VERBOSE] = {"VerboseEquilibriumOutput", R_NEVER, {0}},
    [R_POPULATIONS] = {"NPopulation", R_ALWAYS, {0}},
    [R_AGES] = {"NAge", R_ALWAYS, {0}},
    [R_FIRST_AGE] = {"RecAge", R_IN_2021, {0}},
    [R_OLDEST_AGE] = {"MaxPlusGroupAge", R_ALWAYS, {0}},
    [R_GENDERS] = {"NGender", R_ALWAYS, {0}},
    [R_AREAS] = {"NArea", R_ALWAYS, {0}},
    [R_FLEETS] = {"NFleet", R_ALWAYS, {0}},
    [R_FLEET_AREA] = {"FleetArea", R_ALWAYS, {R_BY_FLEET}},
    [R_SURVEYS] = {"NSurvey", R_ALWAYS, {0}},
    [R_SURVEY_AREA] = {"SurveyArea", R_ALWAYS, {R_BY_SURVEY}},
    [R_YEARS] = {"NYear", R_ALWAYS, {0}},
    [R_SEASONS] = {"NSeason", R_ALWAYS, {0}},
    [R_MAX_ITERATIONS] = {"MaxIteration", R_ALWAYS, {0}},
    [R_CRITERION] = {"EquilibriumConvergenceCriterion", R_ALWAYS, {0}},
    [R_NUMBERS_UNITS] = {"OutputNumbersUnits", R_NEVER, {0}},
    [R_BIOMASS_UNITS] = {"OutputBiomassUnits", R_NEVER, {0}},
    [R_MAX_F] = {"MaxF", R_NEVER, {0}},
    [R_F_STEP] = {"FMesh", R_NEVER, {0}},
    [R_START_TIME] = {"StartZFraction", R_ALWAYS, {BY_PLACE}},
    [R_SPAWNING_TIME] = {"SpawningZFraction", R_ALWAYS, {BY_PLACE}},
    [R_CATCH_TIME] = {"CatchZFraction", R_ALWAYS, {BY_PLACE}},
    [R_SURVEY_TIME] = {"SurveyZFraction", R_ALWAYS, {BY_PLACE}},
    [R_MOVEMENT] = {"MovementProbability", R_ALWAYS, {BY_PLACE, R_BY_DESTINATION}},
    [R_DISTRIBUTION] = {"RecruitmentDistribution", R_ALWAYS, {BY_PLACE, R_BY_DESTINATION}},
    [R_MORTALITY] = {"NaturalMortality", R_ALWAYS, {BY_PLACE, R_BY_GENDER, R_BY_AGE}},
    [R_MATURITY_MODEL] = {"Maturity.model", R_IN_2021, {BY_PLACE}},
    [R_MATURITY_A50] = {"Maturity.a50", R_ALWAYS, {BY_PLACE, R_BY_GENDER}},
    [R_MATURITY_SLOPE] = {"Maturity.slope", R_ALWAYS, {BY_PLACE, R_BY_GENDER}},
    [R_GROWTH_MODEL] = {"Growth.model", R_IN_2021, {BY_PLACE}},
    [R_A_MIN] = {"Length.Amin", R_FOR_GROWTH_1, {BY_PLACE, R_BY_GENDER}},
    [R_A_MAX] = {"Length.Amax", R_FOR_GROWTH_1, {BY_PLACE, R_BY_GENDER}},
    [R_L_MIN] = {"Length.Lmin", R_FOR_GROWTH_1, {BY_PLACE, R_BY_GENDER}},
    [R_L_MAX] = {"Length.Lmax", R_FOR_GROWTH_1, {BY_PLACE, R_BY_GENDER}},
    [R_L_INF] = {"Length.Linf", R_FOR_GROWTH_2, {BY_PLACE, R_BY_GENDER}},
    [R_K] = {"Length.K", R_FOR_GROWTH_2, {BY_PLACE, R_BY_GENDER}},
    [R_C] = {"Length.c", R_ALWAYS, {BY_PLACE, R_BY_GENDER}},
    [R_WEIGHT_MODEL] = {"WeightAtLength.model", R_IN_2021, {BY_PLACE}},
    [R_WEIGHT_A] = {"WeightAtLength.A", R_ALWAYS, {BY_PLACE, R_BY_GENDER}},
    [R_WEIGHT_B] = {"WeightAtLength.B", R_ALWAYS, {BY_PLACE, R_BY_GENDER}},
    [R_SPAWNING_UNITS] = {"Recruitment.SpawningBiomassUnits", R_ALWAYS, {BY_PLACE}},
    [R_GENDER_FRACTION] = {"Recruitment.GenderFraction", R_ALWAYS, {BY_PLACE, R_BY_GENDER}},
    [R_RECRUITMENT_MODEL] = {"Recruitment.model", R_IN_2021, {BY_PLACE}},
    [R_H] = {"Recruitment.h", R_IN_2018, {BY_PLACE}},
    [R_STEEPNESS] = {"Recruitment.steepness", R_IN_2021, {BY_PLACE}},
    [R_R0] = {"Recruitment.UnfishedR", R_ALWAYS, {BY_PLACE}},
    [R_SIGMA] = {"Recruitment.sigmaR", R_NEVER, {BY_PLACE}},
    [R_INITIAL_F] = {"EquilibriumFishingMortality", R_ALWAYS, {R_BY_FLEET, R_BY_AREA}},
    [R_F] = {"FishingMortality", R_ALWAYS, {R_BY_YEAR, R_BY_FLEET, R_BY_AREA}},
    [R_FLEET_MODEL] = {"FisherySelectivity.model", R_IN_2021, {BY_PLACE}},
    [R_FLEET_A50] = {"FisherySelectivity.a50",
                     R_ALWAYS,
                     {R_BY_POPULATION, R_BY_FLEET, R_BY_GENDER}},
    [R_FLEET_SLOPE] = {"FisherySelectivity.slope",
                       R_ALWAYS,
                       {R_BY_POPULATION, R_BY_FLEET, R_BY_GENDER}},
    [R_SURVEY_MODEL] = {"SurveySelectivity.model", R_IN_2021, {BY_PLACE}},
    [R_SURVEY_A50] = {"SurveySelectivity.a50",
                      R_ALWAYS,
                      {R_BY_POPULATION, R_BY_SURVEY, R_BY_GENDER}},
    [R_SURVEY_SLOPE] = {"SurveySelectivity.slope",
                        R_ALWAYS,
                        {R_BY_POPULATION, R_BY_SURVEY, R_BY_GENDER}},
};

const r_layout *mas_r_layout(r_block block)
{
    return &layouts[block];
}

bool mas_r_is_2021(const r_file *file)
{
    return file->blocks[R_FIRST_AGE].line > 0;
}

size_t mas_r_count(const r_file *file, r_block block)
{
    size_t count = 1;
    for (const r_dimension *dimension = layouts[block].dimensions; *dimension; dimension++) {
        count *= file->sizes[*dimension];
    }
    return count;
}

double mas_r_value(const r_file *file, r_block block, r_place place)
{
    size_t position = 0;
    size_t stride = 1;
    for (const r_dimension *dimension = layouts[block].dimensions; *dimension; dimension++) {
        position += stride * place.along[*dimension];
        stride *= file->sizes[*dimension];
    }
    return file->blocks[block].values[position];
}

r_place mas_r_place(const r_file *file, r_block block, size_t position)
{
    r_place place = {0};
    for (const r_dimension *dimension = layouts[block].dimensions; *dimension; dimension++) {
        place.along[*dimension] = position % file->sizes[*dimension];
        position /= file->sizes[*dimension];
    }
    return place;
}

static const char *next_line(const char *at)
{
    at += strcspn(at, "\n");
    return *at ? at + 1 : at;
}

/* If the line starts with "#", gives what follows, up to any of the `ends`. */
static bool header_name(const char *line, const char *ends, char name[WORD_SIZE])
{
    line += strspn(line, SEPARATORS);
    if (*line != '#') {
        return false;
    }
    line += strspn(line, "#" SEPARATORS);
    const size_t length = strcspn(line, ends);
    const size_t kept = length < WORD_SIZE ? length : WORD_SIZE - 1;
    memcpy(name, line, kept);
    name[kept] = '\0';
    return true;
}

/* R_BLOCKS if there is none of that name. */
static r_block block_named(const char *name)
{
    int block = 0;
    while (block < R_BLOCKS && !mas_same_word(name, layouts[block].name)) {
        block++;
    }
    return (r_block)block;
}

/* The same for a header like "# Natural mortality", with spaces in the name or sex for gender. */
static r_block block_spelt_out(const char *header)
{
    char name[WORD_SIZE] = "";
    header_name(header, NAME_ENDS "\t;\"", name);
    int block = 0;
    while (block < R_BLOCKS && !mas_same_name(name, layouts[block].name)) {
        block++;
    }
    if (mas_same_name(name, "Recruitment.SexFraction")) {
        return R_GENDER_FRACTION;
    }
    return mas_same_name(name, "NSex") ? R_GENDERS : (r_block)block;
}

bool mas_is_r_input(const char *text)
{
    /* One known name could be a comment in some other kind of file. */
    int headers = 0;
    for (const char *line = text; *line && headers < 2; line = next_line(line)) {
        char name[WORD_SIZE];
        headers += header_name(line, NAME_ENDS SEPARATORS, name) &&
                   (block_named(name) != R_BLOCKS || block_spelt_out(line) != R_BLOCKS);
    }
    return headers == 2;
}

/* The word's decimal mark, or 0. In 1,234 and 1.234 it is `doubtful`: it could mark thousands. */
static char mark_of(const char *word, size_t length, bool *doubtful)
{
    const char *digits = word + (*word == '-' || *word == '+');
    const char *mark = digits + strspn(digits, DIGITS);
    *doubtful = mark > digits && mark - digits <= 3 && *digits != '0' &&
                mark + 4 == word + length && strspn(mark + 1, DIGITS) == 3;
    return (char)(*mark == '.' || *mark == ',' ? *mark : '\0');
}

/* Moves to the next word before the line's end or a comment, and gives its length or 0. */
static size_t next_word(const char **at)
{
    *at += strspn(*at, SEPARATORS);
    return strcspn(*at, "#\n" SEPARATORS);
}

/* Whether the numbers that leave no doubt have decimal commas, and none has a point. */
static bool has_decimal_commas(const char *text)
{
    bool commas = false;
    bool points = false;
    bool started = false; /* a title is not data */
    for (const char *line = text; *line; line = next_line(line)) {
        const char *at = line;
        for (size_t length = next_word(&at); length > 0; at += length, length = next_word(&at)) {
            bool doubtful = false;
            const char mark = mark_of(at, length, &doubtful);
            commas |= started && !doubtful && mark == ',' && at[length - 1] != ',';
            points |= started && !doubtful && mark == '.';
        }
        started |= *at == '#';
    }
    return commas && !points;
}

static bool parse_word(const char *at, size_t length, double *value)
{
    char word[WORD_SIZE] = "";
    if (length >= sizeof word) {
        return false;
    }
    memcpy(word, at, length);
    char *comma = strchr(word, ',');
    if (comma) {
        *comma = '.';
    }
    return mas_parse_number(word, value, NULL) && isfinite(*value);
}

typedef struct {
    r_file *file;
    double *free_value; /* where the next number goes */
    size_t values, line, header_line;
    const char *header;
    bool decimal_commas;
    char name[WORD_SIZE];
    r_block block;
} block_reader;

static mas_status unknown_block(const block_reader *reader)
{
    const char *names[R_BLOCKS];
    for (int block = 0; block < R_BLOCKS; block++) {
        names[block] = layouts[block].name;
    }
    const char *meant = mas_nearest_name(reader->name, names, R_BLOCKS);
    return mas_fail(reader->file->messages, MAS_BAD_INPUT,
                    "%s: line %zu: unknown block \"%s\"%s%s%s", reader->file->source,
                    reader->header_line, reader->name, meant ? "; did you mean \"" : "",
                    meant ? meant : "", meant ? "\"?" : "");
}

/* An unknown header is a comment until numbers follow it. */
static mas_status start_block(block_reader *reader, r_block block)
{
    r_file *file = reader->file;
    reader->block = block;
    if (reader->block == R_BLOCKS) {
        return MAS_OK;
    }
    if (file->blocks[reader->block].line > 0) {
        return mas_fail(file->messages, MAS_BAD_INPUT,
                        "%s: line %zu: %s: already given at line %zu", file->source,
                        reader->header_line, layouts[block].name, file->blocks[reader->block].line);
    }
    file->blocks[reader->block].line = reader->header_line;
    file->blocks[reader->block].values = reader->free_value;
    return MAS_OK;
}

static mas_status read_value(block_reader *reader, const char *at, size_t length)
{
    r_file *file = reader->file;
    bool doubtful = false;
    const char mark = mark_of(at, length, &doubtful);
    const char *problem = NULL;
    if (++reader->values > MAS_MOST_VALUES) {
        return mas_fail(file->messages, MAS_BAD_INPUT,
                        "%s: line %zu: more than the limit of %d values", file->source,
                        reader->line, MAS_MOST_VALUES);
    }
    if (!parse_word(at, length, reader->free_value++)) {
        problem = "numbers with spaces between them";
    } else if (doubtful && mark == (reader->decimal_commas ? '.' : ',')) {
        problem = "the other numbers' decimal mark, and no separator of thousands";
    }
    file->blocks[reader->block].count++;
    return problem == NULL ? MAS_OK
                           : mas_fail(file->messages, MAS_BAD_INPUT,
                                      "%s: line %zu: %s: expected %s, found \"%.*s\"", file->source,
                                      reader->line, layouts[reader->block].name, problem,
                                      length < WORD_SIZE ? (int)length : WORD_SIZE, at);
}

static mas_status read_values(block_reader *reader, const char *at)
{
    mas_status status = MAS_OK;
    size_t length = next_word(&at);
    if (length > 0 && reader->block == R_BLOCKS) {
        const r_block block = block_spelt_out(reader->header);
        status = block == R_BLOCKS ? unknown_block(reader) : start_block(reader, block);
    }
    for (; length > 0 && status == MAS_OK; at += length, length = next_word(&at)) {
        status = read_value(reader, at, length);
    }
    return status;
}

mas_status mas_r_read_blocks(r_file *file, const char *text)
{
    /* A number and what separates it from the next take two characters at least. */
    const size_t most = strnlen(text, (size_t)2 * MAS_MOST_VALUES) / 2 + 1;
    block_reader reader = {.file = file,
                           .free_value = mas_pool_doubles(&file->pool, most),
                           .decimal_commas = has_decimal_commas(text)};
    if (!reader.free_value) {
        return mas_out_of_memory(file->messages);
    }
    mas_status status = MAS_OK;
    for (const char *line = text; *line && status == MAS_OK; line = next_line(line)) {
        reader.line++;
        if (header_name(line, NAME_ENDS SEPARATORS, reader.name)) {
            reader.header = line;
            reader.header_line = reader.line;
            status = start_block(&reader, block_named(reader.name));
        } else if (reader.header_line > 0) {
            status = read_values(&reader, line);
        }
    }
    return status;
}
