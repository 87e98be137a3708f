/* SUNDIALS ARKODE, version 6.4 or later. The arguments are a Butcher table's name without ARKODE_, such as SDIRK_2_1_2,
 * and optionally "fixed" or "wary". An implicit table gets a dense linear solver; everything else is left at ARKODE's defaults.
 * "wary" is adaptive, with the settings that avoid the two defects of its Newton iteration in docs/findings.md. */
#include <arkode/arkode_arkstep.h>
#include <ctype.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>

#include "sundials_run.h"

/* For each output time. ARKODE's own 500 is too few for tight tolerances. */
#define MOST_STEPS 100000

/* At a fixed step the tolerances only stop Newton's iteration, and a failed iteration cannot be retried with a shorter step. */
#define NEWTON_RTOL 1e-12
#define NEWTON_ATOL 1e-14
#define MOST_ITERATIONS 50

static SUNContext context;
static ARKodeButcherTable table;
static int is_implicit, is_fixed, is_wary;

static const integrator functions = {
    ARKStepEvolve, ARKStepReset, ARKStepSetUserData, ARKStepSetMaxStep, ARKStepSetStopTime,
    ARKStepRootInit, ARKStepSetRootDirection, ARKStepGetRootInfo,
};

static const char *describe(int flag) {
    static char reason[64];
    char *name = ARKStepGetReturnFlagName(flag);
    snprintf(reason, sizeof reason, "%s", name);
    free(name);
    return reason;
}

static int control_steps(void *arkode, const pv_problem *problem) {
    if (!is_fixed) return ARKStepSStolerances(arkode, problem->rtol, problem->atol);
    double direction = problem->times[problem->n_times - 1] - problem->times[0];
    int flag = ARKStepSetFixedStep(arkode, copysign(problem->step, direction));
    if (flag >= 0 && is_implicit) flag = ARKStepSStolerances(arkode, NEWTON_RTOL, NEWTON_ATOL);
    if (flag >= 0 && is_implicit) flag = ARKStepSetMaxNonlinIters(arkode, MOST_ITERATIONS);
    return flag;
}

static const char *solve(const pv_problem *problem, double *rows) {
    int n = problem->n;
    N_Vector y = N_VNew_Serial(n, context);
    memcpy(N_VGetArrayPointer(y), problem->initial, n * sizeof(double));
    SUNMatrix matrix = is_implicit ? SUNDenseMatrix(n, n, context) : NULL;
    SUNLinearSolver linear = is_implicit ? SUNLinSol_Dense(y, matrix, context) : NULL;
    ARKRhsFn explicit_part = is_implicit ? NULL : derivatives, implicit_part = is_implicit ? derivatives : NULL;
    void *arkode = ARKStepCreate(explicit_part, implicit_part, problem->times[0], y, context);

    /* Every failure is negative. */
    int flag = ARKStepSetTables(arkode, table->q, table->p, is_implicit ? table : NULL, is_implicit ? NULL : table);
    if (flag >= 0) flag = control_steps(arkode, problem);
    if (flag >= 0) flag = ARKStepSetMaxNumSteps(arkode, MOST_STEPS);
    if (flag >= 0 && is_implicit) flag = ARKStepSetLinearSolver(arkode, linear, matrix);
    if (flag >= 0 && is_implicit && is_wary) flag = ARKStepSetNonlinCRDown(arkode, 1);
    if (flag >= 0 && is_implicit && is_wary) flag = ARKStepSetDeduceImplicitRhs(arkode, SUNTRUE);
    if (flag >= 0) flag = run(&functions, arkode, problem, y, rows);

    ARKStepFree(&arkode);
    SUNLinSolFree(linear);
    SUNMatDestroy(matrix);
    N_VDestroy(y);
    return flag < 0 ? describe(flag) : NULL;
}

/* ARKODE keeps its explicit and implicit tables apart, and complains when it is asked for a name of the other kind. */
static ARKodeButcherTable load_table(const char *name) {
    static const char *const implicit_marks[] = {"DIRK", "BILLINGTON", "TRBDF2", "KVAERNO", "CASH_5"};
    char full_name[80];
    snprintf(full_name, sizeof full_name, "ARKODE_%s", name);
    for (size_t i = 0; i < sizeof implicit_marks / sizeof *implicit_marks; i++) {
        is_implicit |= strstr(name, implicit_marks[i]) != NULL;
    }
    return is_implicit ? ARKodeButcherTable_LoadDIRKByName(full_name) : ARKodeButcherTable_LoadERKByName(full_name);
}

int main(int argc, char **argv) {
    is_fixed = argc == 3 && strcmp(argv[2], "fixed") == 0;
    is_wary = argc == 3 && strcmp(argv[2], "wary") == 0;
    if (argc != 2 + is_fixed + is_wary || !(table = load_table(argv[1]))) {
        fputs("Name a Butcher table, such as DORMAND_PRINCE_7_4_5 or SDIRK_2_1_2, and perhaps \"fixed\" or \"wary\".\n", stderr);
        return EXIT_FAILURE;
    }
    char name[80], claims[80];
    snprintf(claims, sizeof claims, "runge-kutta backward switches events resets%s%s", is_fixed ? "" : " max-step",
             is_implicit ? " stiff" : "");
    snprintf(name, sizeof name, "arkode-%s%s", argv[1], is_fixed ? "-fixed" : is_wary ? "-wary" : "");
    for (char *c = name; *c; c++) *c = *c == '_' ? '-' : (char)tolower(*c);
    if (SUNContext_Create(0, &context) != 0) return EXIT_FAILURE;
    int status = pv_serve(solve, name, is_fixed ? "fixed" : "adaptive", table->q, claims);
    ARKodeButcherTable_Free(table);
    SUNContext_Free(&context);
    return status;
}
