/* Renders a white figure on the field, and fails the test unless an oracle agrees. */
#ifndef TESTS_ORACLE_VERDICT_H
#define TESTS_ORACLE_VERDICT_H

#include "rules/oracle/exact.h"
#include "rules/oracle/outline.h"

/* The bounds on a smooth shape's error, in 255ths. */
enum bound { POLYGON_BOUND = 3, OVAL_BOUND = 4, CURVE_BOUND = 16 };

/* How many lines a pixel keep the oracle's own error to about a tenth of the bound. */
int lines_for_bound(enum bound bound);

/* The pixels that are not black. */
struct mask mask_of_figure(const struct figure *figure);

void expect_mask(const struct figure *figure, const struct mask *mask);

/* Against the figure's exact area: by coverage if it is smooth, and by centres if it is crisp. */
void expect_area(const struct figure *figure, enum bound bound);

/* The same for a smooth figure that should cover what `model` does. */
void expect_area_of(const struct figure *figure, const struct figure *model, enum bound bound);

/* A cmocka teardown that prints the test's worst error of coverage. */
int report_worst_error(void **state);

#define MEASURED_TEST(name) cmocka_unit_test_teardown(name, report_worst_error)

#endif
