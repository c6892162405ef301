/* Holds every row against its equation. */
#include "audit/auditor.h"

void mas_judge_row(mas_auditor *audit, const mas_row *row)
{
    mas_judgement *judged = &audit->judged[row - audit->table->rows];
    mas_claim claim = mas_claim_of(audit, row);
    mas_figure want = judged->state == MAS_ROW_AMBIGUOUS ? lacking(MAS_LACKS_FINER_GRAIN)
                                                         : mas_wanted(audit, &claim);
    mas_row_state state = want.lacks != 0                      ? judged->state
                          : mas_agrees(audit, want, claim.got) ? MAS_ROW_PASSED
                                                               : MAS_ROW_FAILED;
    *judged = (mas_judgement){want.value, want.error, (unsigned char)state,
                              (unsigned char)claim.check, want.lacks};
}

void mas_judge_rows(mas_auditor *audit)
{
    for (size_t i = 0; i < audit->table->count; i++) {
        mas_judge_row(audit, &audit->table->rows[audit->order[i]]);
    }
}
