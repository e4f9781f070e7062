/* The areas that figures cover, by SVG's definitions of a fill and of a stroke's shape. */
#ifndef TESTS_ORACLE_OUTLINE_H
#define TESTS_ORACLE_OUTLINE_H

#include "rules/oracle/area.h"

/*
 * The area of the figure's stroke if it has one, else of its fill. A hairline is taken as a
 * smooth one, and must have no transform. The caller finishes the area.
 */
struct area area_of_figure(const struct figure *figure);

#endif
