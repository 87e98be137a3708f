/* The explicit midpoint method. Put your own method in its place, and state its claims in the last line.
 *
 * To see a failure, change `t + h / 2` to `t`. popverify.h describes what a solver is given.
 */
#include "popverify.h"

/* Writes variable j at time k to rows[k * n + j]. The first row already holds the start. */
static const char *solve(const pv_problem *problem, double *rows) {
    int n = problem->n;
    double slope[n], middle[n];
    for (int k = 1; k < problem->n_times; k++) {
        double *y = memcpy(rows + k * n, rows + (k - 1) * n, sizeof slope);
        double start = problem->times[k - 1], span = problem->times[k] - start;
        long steps = lround(fabs(span) / problem->step);
        double h = span / steps;
        for (long i = 0; i < steps; i++) {
            double t = start + i * h;
            problem->f(t, y, slope);
            for (int j = 0; j < n; j++) middle[j] = y[j] + h / 2 * slope[j];
            problem->f(t + h / 2, middle, slope);
            for (int j = 0; j < n; j++) y[j] += h * slope[j];
        }
    }
    return NULL;
}

int main(void) { return pv_serve(solve, "my-solver", "fixed", 2, "runge-kutta backward"); }
