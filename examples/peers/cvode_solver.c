/* SUNDIALS CVODE, version 6 or later. The argument is adams (with fixed-point iteration) or bdf (with Newton's). */
#include <cvode/cvode.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

#include "sundials_run.h"

/* For each output time. CVODE's own 500 is too few for tight tolerances. */
#define MOST_STEPS 100000

static SUNContext context;
static int method;

static const integrator functions = {
    CVode, CVodeReInit, CVodeSetUserData, CVodeSetMaxStep, CVodeSetStopTime,
    CVodeRootInit, CVodeSetRootDirection, CVodeGetRootInfo,
};

static const char *describe(int flag) {
    static char reason[64];
    char *name = CVodeGetReturnFlagName(flag);
    snprintf(reason, sizeof reason, "%s", name);
    free(name);
    return reason;
}

static const char *solve(const pv_problem *problem, double *rows) {
    int n = problem->n;
    N_Vector y = N_VNew_Serial(n, context);
    memcpy(N_VGetArrayPointer(y), problem->initial, n * sizeof(double));
    SUNMatrix matrix = method == CV_BDF ? SUNDenseMatrix(n, n, context) : NULL;
    SUNLinearSolver linear = method == CV_BDF ? SUNLinSol_Dense(y, matrix, context) : NULL;
    SUNNonlinearSolver iteration = method == CV_ADAMS ? SUNNonlinSol_FixedPoint(y, 0, context) : NULL;
    void *cvode = CVodeCreate(method, context);

    /* Every failure is negative. */
    int flag = CVodeInit(cvode, derivatives, problem->times[0], y);
    if (flag >= 0) flag = CVodeSStolerances(cvode, problem->rtol, problem->atol);
    if (flag >= 0) flag = CVodeSetMaxNumSteps(cvode, MOST_STEPS);
    if (flag >= 0) flag = linear ? CVodeSetLinearSolver(cvode, linear, matrix) : CVodeSetNonlinearSolver(cvode, iteration);
    if (flag >= 0) flag = run(&functions, cvode, problem, y, rows);

    CVodeFree(&cvode);
    SUNNonlinSolFree(iteration);
    SUNLinSolFree(linear);
    SUNMatDestroy(matrix);
    N_VDestroy(y);
    return flag < 0 ? describe(flag) : NULL;
}

int main(int argc, char **argv) {
    if (argc != 2 || (strcmp(argv[1], "adams") != 0 && strcmp(argv[1], "bdf") != 0)) {
        fputs("Name one of these methods: adams bdf\n", stderr);
        return EXIT_FAILURE;
    }
    method = strcmp(argv[1], "bdf") == 0 ? CV_BDF : CV_ADAMS;
    if (SUNContext_Create(0, &context) != 0) return EXIT_FAILURE;
    int status = method == CV_BDF ? pv_serve(solve, "cvode-bdf", "adaptive", 0, "backward max-step switches events resets stiff")
                                  : pv_serve(solve, "cvode-adams", "adaptive", 0, "backward max-step switches events resets");
    SUNContext_Free(&context);
    return status;
}
