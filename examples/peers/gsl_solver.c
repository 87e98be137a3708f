/* The steppers of GSL's odeiv2. The argument is one of the methods in main. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>

#include "stretch.h"

/* For each output time. GSL sets no limit by itself. */
#define MOST_STEPS 100000

/* GSL needs a first step, and lengthens it by up to five times a step. */
#define FIRST_STEP_OF_SPAN 1e-6

static const gsl_odeiv2_step_type *stepper;

/* On any status but success and GSL_EBADFUNC, GSL tries a shorter step. */
static int derivatives(double t, const double y[], double dydt[], void *data) {
    const stretch *current = data;
    return current->problem->f(stretch_inside(current, t), y, dydt) == 0 ? GSL_SUCCESS : GSL_EDOM;
}

static int jacobian(double t, const double y[], double *dfdy, double dfdt[], void *data) {
    const stretch *current = data;
    current->problem->jacobian(stretch_inside(current, t), y, dfdy, dfdt);
    return GSL_SUCCESS;
}

static const char *solve_adaptive(const pv_problem *problem, double *rows) {
    int n = problem->n;
    stretch current = {problem, 0};
    gsl_odeiv2_system system = {derivatives, jacobian, n, &current};
    double t = problem->times[0];

    /* The first step's sign gives the direction, and the absolute tolerance comes before the relative. */
    double first_step = FIRST_STEP_OF_SPAN * (problem->times[problem->n_times - 1] - t);
    gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_y_new(&system, stepper, first_step, problem->atol, problem->rtol);
    if (!driver) return "GSL refused the tolerances or the first step";
    int status = gsl_odeiv2_driver_set_nmax(driver, MOST_STEPS);
    if (status == GSL_SUCCESS && isfinite(problem->max_step)) status = gsl_odeiv2_driver_set_hmax(driver, problem->max_step);
    for (int k = 1; k < problem->n_times && status == GSL_SUCCESS; k++) {
        double *y = memcpy(rows + k * n, rows + (k - 1) * n, n * sizeof(double));
        for (; status == GSL_SUCCESS && stretch_ends_by(&current, problem->times[k]); current.passed++) {
            status = gsl_odeiv2_driver_apply(driver, &t, stretch_end(&current), y);
            gsl_odeiv2_driver_reset(driver);
        }
        if (status == GSL_SUCCESS) status = gsl_odeiv2_driver_apply(driver, &t, problem->times[k], y);
    }
    gsl_odeiv2_driver_free(driver);
    return status == GSL_SUCCESS ? NULL : gsl_strerror(status);
}

/* The bare stepper, because the driver's fixed steps are refused when their error estimate exceeds its tolerance. */
static const char *solve_fixed(const pv_problem *problem, double *rows) {
    int n = problem->n, status = GSL_SUCCESS;
    stretch current = {problem, 0};
    gsl_odeiv2_system system = {derivatives, jacobian, n, &current};
    gsl_odeiv2_step *step = gsl_odeiv2_step_alloc(stepper, n);
    double error[n];
    for (int k = 1; k < problem->n_times && status == GSL_SUCCESS; k++) {
        double *y = memcpy(rows + k * n, rows + (k - 1) * n, n * sizeof(double));
        double start = problem->times[k - 1], span = problem->times[k] - start;
        long steps = lround(fabs(span) / problem->step);
        for (long i = 0; i < steps && status == GSL_SUCCESS; i++) {
            status = gsl_odeiv2_step_apply(step, start + i * span / steps, span / steps, y, error, NULL, NULL, &system);
        }
    }
    gsl_odeiv2_step_free(step);
    return status == GSL_SUCCESS ? NULL : gsl_strerror(status);
}

int main(int argc, char **argv) {
    /* The orders are those of the manual; of a pair, the lower. Order 0 is one that varies. */
    const struct {
        const char *name;
        const gsl_odeiv2_step_type *stepper;
        pv_solver solve;
        int order;
    } methods[] = {
        {"rk4-fixed", gsl_odeiv2_step_rk4, solve_fixed, 4},
        {"rk8pd-fixed", gsl_odeiv2_step_rk8pd, solve_fixed, 8},
        {"rk2", gsl_odeiv2_step_rk2, solve_adaptive, 2},
        {"rk4", gsl_odeiv2_step_rk4, solve_adaptive, 4},
        {"rkf45", gsl_odeiv2_step_rkf45, solve_adaptive, 4},
        {"rkck", gsl_odeiv2_step_rkck, solve_adaptive, 4},
        {"rk8pd", gsl_odeiv2_step_rk8pd, solve_adaptive, 8},
        {"rk2imp", gsl_odeiv2_step_rk2imp, solve_adaptive, 2},
        {"rk4imp", gsl_odeiv2_step_rk4imp, solve_adaptive, 4},
        {"bsimp", gsl_odeiv2_step_bsimp, solve_adaptive, 0},
        {"msadams", gsl_odeiv2_step_msadams, solve_adaptive, 0},
        {"msbdf", gsl_odeiv2_step_msbdf, solve_adaptive, 0},
    };
    const size_t count = sizeof methods / sizeof *methods;

    /* The default handler aborts the program. */
    gsl_set_error_handler_off();
    for (size_t i = 0; i < count; i++) {
        if (argc == 2 && strcmp(argv[1], methods[i].name) == 0) {
            char name[32], claims[64];
            int is_fixed = methods[i].solve == solve_fixed;
            snprintf(name, sizeof name, "gsl-%s", methods[i].name);
            stepper = methods[i].stepper;

            /* The manual calls two steppers suitable for stiff problems, and advises a restart at each known jump. */
            snprintf(claims, sizeof claims, "backward %s %s %s", methods[i].order > 0 ? "runge-kutta" : "",
                     is_fixed ? "" : "max-step switches",
                     stepper == gsl_odeiv2_step_bsimp || stepper == gsl_odeiv2_step_msbdf ? "stiff" : "");
            return pv_serve(methods[i].solve, name, is_fixed ? "fixed" : "adaptive", methods[i].order, claims);
        }
    }
    fputs("Name one of these methods:", stderr);
    for (size_t i = 0; i < count; i++) fprintf(stderr, " %s", methods[i].name);
    fputs("\n", stderr);
    return EXIT_FAILURE;
}
