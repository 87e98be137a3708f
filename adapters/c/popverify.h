/* Lets PopVerify test a solver written in C99 or C++. Copy this file beside it, and link with -lm.
 *
 *     #include "popverify.h"
 *
 *     static const char *solve(const pv_problem *problem, double *rows) { ...; return NULL; }
 *
 *     int main(void) { return pv_serve(solve, "my-rk4", "fixed", 4, "runge-kutta backward"); }
 *
 * Then run: popverify verify --command ./my_solver
 *
 * One problem exists at a time, and its functions are for one thread. Leave LC_NUMERIC as "C". MIT licence.
 */
#ifndef POPVERIFY_H
#define POPVERIFY_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __cplusplus
#include <exception>
#endif

/* A value from the past: y[variable] at t - lag, counting from 0. */
typedef struct {
    int variable;
    double lag;
} pv_delay;

/* A formula whose zeros the solver must find. */
typedef struct {
    int direction; /* 1 if only upward crossings count, -1 if only downward ones, and 0 for both */
    int resets;    /* whether the solver must call `reset` there */
} pv_event;

/* One request. Writing to `initial` or `times` is reported as a defect. */
typedef struct {
    const char *model;      /* the model's name */
    int n;                  /* the number of variables */
    int n_times;            /* the number of output times */
    int n_parameters;
    int n_delays;           /* 0 for an ordinary equation */
    double *initial;        /* the state at times[0] */
    double *times;          /* the output times, the start first */
    const double *p;        /* the parameter values, which f already knows */
    const pv_delay *delays;
    double step;            /* for a fixed-step solver, the positive step; otherwise NaN */
    double rtol, atol;      /* for an adaptive solver, the tolerances; otherwise NaN */

    /* The right-hand side, with NaN wherever it has no finite value. Returns how many values are NaN. Calls are counted. */
    int (*f)(double t, const double *y, double *dydt);

    /* The same for a delay equation, given a value for each of `delays`. */
    int (*f_delayed)(double t, const double *y, const double *delayed, double *dydt);

    /* A variable of a delay equation at a time up to the start. */
    double (*history)(int variable, double t);

    /* An ordinary equation's exact derivatives: of equation i by variable j in dfdy[i * n + j], and by t in dfdt, if not NULL. */
    void (*jacobian)(double t, const double *y, double *dfdy, double *dfdt);

    double max_step;        /* the longest step allowed; usually INFINITY */
    int n_stops;            /* usually 0 */
    const double *stops;    /* the times at which f may jump, in order */
    int n_events;           /* usually 0 */
    const pv_event *events;

    /* The value of an event's formula. Events count from 0. */
    double (*event_value)(int event, double t, const double *y);

    /* Replaces the state just before an event by the state just after it. */
    void (*reset)(int event, double t, double *y);

    /* To be called with the time of each crossing. */
    void (*report)(int event, double t);
} pv_problem;

/* Writes variable j at times[k] to rows[k * n + j]. The first row already holds the start, and the others NaN.
 * Returns NULL, or the reason for giving up. In C++ it may also throw. What it prints goes to PopVerify's log. */
typedef const char *(*pv_solver)(const pv_problem *problem, double *rows);

/* Answers PopVerify's requests until there are no more, and returns an exit code.
 *     stepping  "fixed" or "adaptive"
 *     order     the order that the solver reaches at least, or 0 for an adaptive one that states none
 *     claims    any of runge-kutta, positive, symmetric, backward, delay, stiff, symplectic, max-step, switches, events
 *               and resets, with spaces between */
static inline int pv_serve(pv_solver solve, const char *name, const char *stepping, int order, const char *claims);

/* The same with the whole hello as one line of JSON, for a solver that needs "models", "precision" or "max_variables". */
static inline int pv_serve_hello(pv_solver solve, const char *hello);

/* ---- The rest is private. ---- */

/* Formulas are compiled to operations on slots. The slots hold t, y, p and d, then constants and results. */
enum {
    PV_ADD, PV_SUBTRACT, PV_MULTIPLY, PV_DIVIDE, PV_NEGATE, PV_LESS,
    PV_POW, PV_SQRT, PV_EXP, PV_LOG, PV_SIN, PV_COS, PV_TAN, PV_SINH, PV_COSH, PV_TANH, PV_ATAN, PV_ABS
};

typedef struct { int code, left, right, result; } pv_operation;
typedef struct { int begin, end, result; } pv_formula;
typedef struct { double *values; size_t count, capacity; } pv_numbers;

static struct {
    pv_problem problem;
    pv_formula *rhs, *history;
    pv_formula *events; /* for each event, its formula and then one for each variable */
    pv_numbers calls;   /* t and y of each recorded call */
    pv_numbers found;   /* the event and the time of each reported crossing */
    pv_operation *operations;
    double *slots, *adjoints;
    int n_operations, n_slots;
    const char *next; /* the parser's place in the request */
    long long evaluations, record;
} pv_state;

static inline void pv_fail(const char *reason) {
    fprintf(stderr, "popverify.h: %s\n", reason);
    exit(EXIT_FAILURE);
}

static inline void *pv_resize(void *memory, size_t count, size_t size) {
    memory = realloc(memory, count * size + 1);
    if (!memory) pv_fail("out of memory");
    return memory;
}

/* Each array is kept for the next request. */
#define PV_RESIZE(type, array, count) ((array) = (type *)pv_resize((array), (size_t)(count), sizeof(type)))

static inline void pv_append(pv_numbers *list, double value) {
    if (list->count == list->capacity) PV_RESIZE(double, list->values, list->capacity = 2 * list->capacity + 64);
    list->values[list->count++] = value;
}

static inline void pv_run(int begin, int end) {
    double *slots = pv_state.slots;
    for (const pv_operation *op = pv_state.operations + begin; op < pv_state.operations + end; op++) {
        double a = slots[op->left], b = slots[op->right], value;
        switch (op->code) {
        case PV_ADD: value = a + b; break;
        case PV_SUBTRACT: value = a - b; break;
        case PV_MULTIPLY: value = a * b; break;
        case PV_DIVIDE: value = a / b; break;
        case PV_NEGATE: value = -a; break;
        case PV_LESS: value = a < b; break;
        case PV_POW: value = pow(a, b); break;
        case PV_SQRT: value = sqrt(a); break;
        case PV_EXP: value = exp(a); break;
        case PV_LOG: value = log(a); break;
        case PV_SIN: value = sin(a); break;
        case PV_COS: value = cos(a); break;
        case PV_TAN: value = tan(a); break;
        case PV_SINH: value = sinh(a); break;
        case PV_COSH: value = cosh(a); break;
        case PV_TANH: value = tanh(a); break;
        case PV_ATAN: value = atan(a); break;
        default: value = fabs(a); break;
        }
        slots[op->result] = value;
    }
}

static inline void pv_load(double t, const double *y) {
    pv_state.slots[0] = t;
    for (int i = 0; i < pv_state.problem.n; i++) pv_state.slots[1 + i] = y[i];
}

static inline double pv_value(const pv_formula *formula) {
    pv_run(formula->begin, formula->end);
    return pv_state.slots[formula->result];
}

static inline void pv_run_rhs(double t, const double *y, const double *delayed) {
    const pv_problem *problem = &pv_state.problem;
    if (problem->n_delays > 0 && !delayed) pv_fail("a delay equation needs f_delayed");
    pv_load(t, y);
    for (int i = 0; i < problem->n_delays; i++) pv_state.slots[1 + problem->n + problem->n_parameters + i] = delayed[i];
    pv_run(0, pv_state.rhs[problem->n - 1].end);
}

static inline int pv_f_delayed(double t, const double *y, const double *delayed, double *dydt) {
    int undefined = 0;
    if (pv_state.evaluations++ < pv_state.record) {
        pv_append(&pv_state.calls, t);
        for (int i = 0; i < pv_state.problem.n; i++) pv_append(&pv_state.calls, y[i]);
    }
    pv_run_rhs(t, y, delayed);
    for (int i = 0; i < pv_state.problem.n; i++) {
        dydt[i] = pv_state.slots[pv_state.rhs[i].result];
        if (!isfinite(dydt[i])) {
            dydt[i] = NAN;
            undefined++;
        }
    }
    return undefined;
}

static inline int pv_f(double t, const double *y, double *dydt) { return pv_f_delayed(t, y, NULL, dydt); }

static inline double pv_history(int variable, double t) {
    if (pv_state.problem.n_delays == 0 || variable < 0 || variable >= pv_state.problem.n) pv_fail("there is no such history");
    pv_state.slots[0] = t;
    return pv_value(&pv_state.history[variable]);
}

static inline pv_formula *pv_event_formulas(int event) {
    if (event < 0 || event >= pv_state.problem.n_events) pv_fail("there is no such event");
    return pv_state.events + event * (pv_state.problem.n + 1);
}

static inline double pv_event_value(int event, double t, const double *y) {
    pv_load(t, y);
    return pv_value(pv_event_formulas(event));
}

static inline void pv_reset(int event, double t, double *y) {
    const pv_formula *set = pv_event_formulas(event) + 1;
    pv_load(t, y);
    for (int i = 0; pv_state.problem.events[event].resets && i < pv_state.problem.n; i++) y[i] = pv_value(set + i);
}

static inline void pv_report(int event, double t) {
    pv_event_formulas(event);
    pv_append(&pv_state.found, event);
    pv_append(&pv_state.found, t);
}

/* One step of reverse-mode differentiation: passes an operation's adjoint on to its operands. */
static inline void pv_pull_back(const pv_operation *op) {
    double a = pv_state.slots[op->left], b = pv_state.slots[op->right], value = pv_state.slots[op->result];
    double by_a, by_b = 0, adjoint = pv_state.adjoints[op->result];

    /* A zero factor hides even an infinite slope. */
    if (adjoint == 0 || op->code == PV_LESS) return;
    switch (op->code) {
    case PV_ADD: by_a = by_b = 1; break;
    case PV_SUBTRACT: by_a = 1; by_b = -1; break;
    case PV_MULTIPLY: by_a = b; by_b = a; break;
    case PV_DIVIDE: by_a = 1 / b; by_b = -value / b; break;
    case PV_NEGATE: by_a = -1; break;
    case PV_POW: by_a = b == 0 ? 0 : b * pow(a, b - 1); by_b = value == 0 ? 0 : value * log(a); break;
    case PV_SQRT: by_a = 0.5 / value; break;
    case PV_EXP: by_a = value; break;
    case PV_LOG: by_a = 1 / a; break;
    case PV_SIN: by_a = cos(a); break;
    case PV_COS: by_a = -sin(a); break;
    case PV_TAN: by_a = 1 + value * value; break;
    case PV_SINH: by_a = cosh(a); break;
    case PV_COSH: by_a = sinh(a); break;
    case PV_TANH: by_a = 1 - value * value; break;
    case PV_ATAN: by_a = 1 / (1 + a * a); break;
    default: by_a = (a > 0) - (a < 0); break;
    }
    pv_state.adjoints[op->left] += adjoint * by_a;
    if (by_b != 0) pv_state.adjoints[op->right] += adjoint * by_b;
}

static inline void pv_jacobian(double t, const double *y, double *dfdy, double *dfdt) {
    int n = pv_state.problem.n;
    double *adjoints = pv_state.adjoints;
    pv_run_rhs(t, y, NULL);
    for (int i = 0; i < pv_state.n_slots; i++) adjoints[i] = 0;
    for (int i = 0; i < n; i++) {
        const pv_formula *formula = &pv_state.rhs[i];
        for (int j = 0; j <= n; j++) adjoints[j] = 0;
        adjoints[formula->result] = 1;
        for (int k = formula->end - 1; k >= formula->begin; k--) pv_pull_back(&pv_state.operations[k]);
        for (int j = 0; j < n; j++) dfdy[i * n + j] = adjoints[1 + j];
        if (dfdt) dfdt[i] = adjoints[0];
    }
}

static inline int pv_takes(char symbol) {
    pv_state.next += strspn(pv_state.next, " \t\r\n");
    if (*pv_state.next != symbol) return 0;
    pv_state.next++;
    return 1;
}

static inline void pv_expect(char symbol) {
    if (!pv_takes(symbol)) pv_fail("the request is malformed");
}

static inline double pv_number(void) {
    char *end;
    double value = strtod(pv_state.next, &end);
    if (end == pv_state.next) pv_fail("the request lacks a number");
    pv_state.next = end;
    return value;
}

static inline int pv_emit(int code, int left, int right) {
    pv_operation op = {code, left, right, pv_state.n_slots++};
    pv_state.operations[pv_state.n_operations++] = op;
    return op.result;
}

static inline int pv_symbol(int first_slot, int count) {
    char *end;
    long number = strtol(pv_state.next, &end, 10);
    if (number < 1 || number > count) pv_fail("a formula has an unknown name");
    pv_state.next = end;
    return first_slot + (int)number - 1;
}

static inline int pv_sum(void);

static inline int pv_call(const char *name, size_t length) {
    static const char *const names[] = {"pow", "sqrt", "exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "atan", "abs"};
    int code = PV_POW, left, right = 0;
    while (strlen(names[code - PV_POW]) != length || strncmp(names[code - PV_POW], name, length) != 0) {
        if (++code > PV_ABS) pv_fail("a formula has an unknown function");
    }
    pv_expect('(');
    left = pv_sum();
    if (pv_takes(',')) right = pv_sum();
    pv_expect(')');
    return pv_emit(code, left, right);
}

/* Each part of the parser returns the slot of what it has read. */
static inline int pv_factor(void) {
    const pv_problem *problem = &pv_state.problem;
    if (pv_takes('-')) return pv_emit(PV_NEGATE, pv_factor(), 0);
    if (pv_takes('(')) {
        int slot = pv_sum();
        if (pv_takes('<')) slot = pv_emit(PV_LESS, slot, pv_sum());
        else if (pv_takes('>')) slot = pv_emit(PV_LESS, pv_sum(), slot);
        pv_expect(')');
        return slot;
    }
    const char *name = pv_state.next;
    size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyz");
    pv_state.next += length;
    if (length == 0) {
        pv_state.slots[pv_state.n_slots] = pv_number();
        return pv_state.n_slots++;
    }
    switch (length == 1 ? *name : 0) {
    case 't': return 0;
    case 'y': return pv_symbol(1, problem->n);
    case 'p': return pv_symbol(1 + problem->n, problem->n_parameters);
    case 'd': return pv_symbol(1 + problem->n + problem->n_parameters, problem->n_delays);
    default: return pv_call(name, length);
    }
}

static inline int pv_product(void) {
    for (int slot = pv_factor();;) {
        if (pv_takes('*')) slot = pv_emit(PV_MULTIPLY, slot, pv_factor());
        else if (pv_takes('/')) slot = pv_emit(PV_DIVIDE, slot, pv_factor());
        else return slot;
    }
}

static inline int pv_sum(void) {
    for (int slot = pv_product();;) {
        if (pv_takes('+')) slot = pv_emit(PV_ADD, slot, pv_product());
        else if (pv_takes('-')) slot = pv_emit(PV_SUBTRACT, slot, pv_product());
        else return slot;
    }
}

/* Moves past one JSON value, to the comma, colon or bracket that follows it. */
static inline void pv_skip(void) {
    int depth = 0, quoted = 0;
    for (; quoted || depth > 0 || !strchr(",:]}", *pv_state.next); pv_state.next++) {
        char c = *pv_state.next;
        if (c == '\0') pv_fail("the request is cut short");
        if (c == '"') quoted = !quoted;
        else if (!quoted) depth += (c == '[' || c == '{') - (c == ']' || c == '}');
        else if (c == '\\' && pv_state.next[1]) pv_state.next++;
    }
}

/* Moves to the value of a key of a JSON object, if it has that key. */
static inline int pv_find(const char *object, const char *key) {
    size_t length = strlen(key);
    pv_state.next = object;
    pv_expect('{');
    do {
        pv_expect('"');
        int found = strncmp(pv_state.next, key, length) == 0 && pv_state.next[length] == '"';
        pv_state.next--;
        pv_skip();
        pv_expect(':');
        if (found) return 1;
        pv_skip();
    } while (pv_takes(','));
    return 0;
}

static inline double pv_scalar(const char *object, const char *key) { return pv_find(object, key) ? pv_number() : (double)NAN; }

/* Moves to the first item of a list, and returns how many there are. A missing list has none. */
static inline int pv_list(const char *object, const char *key) {
    int count = 0;
    if (!pv_find(object, key)) return 0;
    pv_expect('[');
    const char *first = pv_state.next;
    for (; !pv_takes(']'); count++) {
        if (count > 0) pv_expect(',');
        pv_skip();
    }
    pv_state.next = first;
    return count;
}

static inline int pv_read_numbers(const char *request, const char *key, double **numbers) {
    int count = pv_list(request, key);
    PV_RESIZE(double, *numbers, count);
    for (int i = 0; i < count; i++, pv_takes(',')) (*numbers)[i] = pv_number();
    return count;
}

static inline int pv_differs(const char *request, const char *key, const double *numbers) {
    int count = pv_list(request, key);
    for (int i = 0; i < count; i++, pv_takes(',')) {
        if (numbers[i] != pv_number()) return 1;
    }
    return 0;
}

static inline void pv_read_formula(pv_formula *formula) {
    pv_expect('"');
    formula->begin = pv_state.n_operations;
    formula->result = pv_sum();
    formula->end = pv_state.n_operations;
    pv_expect('"');
}

static inline void pv_read_formulas(const char *object, const char *key, pv_formula *formulas) {
    int count = pv_list(object, key);
    if (count == 0 || count != pv_state.problem.n) pv_fail("the request needs a formula for each variable");
    for (int i = 0; i < count; i++, pv_takes(',')) pv_read_formula(formulas + i);
}

static inline void pv_read_events(const char *request) {
    static pv_event *events;
    pv_problem *problem = &pv_state.problem;
    problem->n_events = pv_list(request, "events");
    problem->events = PV_RESIZE(pv_event, events, problem->n_events);
    PV_RESIZE(pv_formula, pv_state.events, problem->n_events * (problem->n + 1));
    for (int i = 0; i < problem->n_events; i++, pv_takes(',')) {
        const char *event = pv_state.next;
        if (!pv_find(event, "formula")) pv_fail("an event has no formula");
        pv_read_formula(pv_event_formulas(i));
        events[i].direction = pv_find(event, "direction") ? (int)pv_number() : 0;
        events[i].resets = pv_find(event, "set");
        if (events[i].resets) pv_read_formulas(event, "set", pv_event_formulas(i) + 1);
        pv_state.next = event;
        pv_skip();
    }
}

static inline void pv_read_problem(const char *request) {
    static char model[256];
    static double *p, *stops;
    static pv_delay *delays;
    pv_problem *problem = &pv_state.problem;
    model[0] = '\0';
    if (pv_find(request, "model")) sscanf(pv_state.next, " \"%255[^\"]", model);
    problem->model = model;
    problem->n = pv_read_numbers(request, "initial", &problem->initial);
    problem->n_times = pv_read_numbers(request, "times", &problem->times);
    if (problem->n_times == 0) pv_fail("the request has no times");
    problem->n_parameters = pv_read_numbers(request, "p", &p);
    problem->p = p;
    problem->step = pv_scalar(request, "step");
    problem->rtol = pv_scalar(request, "rtol");
    problem->atol = pv_scalar(request, "atol");
    problem->max_step = pv_find(request, "max_step") ? pv_number() : (double)INFINITY;
    problem->n_stops = pv_read_numbers(request, "stops", &stops);
    problem->stops = stops;
    problem->n_delays = pv_list(request, "delays");
    problem->delays = PV_RESIZE(pv_delay, delays, problem->n_delays);
    for (int i = 0; i < problem->n_delays; i++, pv_takes(',')) {
        const char *delay = pv_state.next;
        delays[i].variable = (int)pv_scalar(delay, "variable") - 1;
        delays[i].lag = pv_scalar(delay, "lag");
        pv_state.next = delay;
        pv_skip();
    }
    problem->f = pv_f;
    problem->f_delayed = pv_f_delayed;
    problem->history = pv_history;
    problem->jacobian = pv_jacobian;
    problem->event_value = pv_event_value;
    problem->reset = pv_reset;
    problem->report = pv_report;

    /* Every slot and every operation takes at least one character of the request. */
    PV_RESIZE(double, pv_state.slots, strlen(request));
    PV_RESIZE(double, pv_state.adjoints, strlen(request));
    PV_RESIZE(pv_operation, pv_state.operations, strlen(request));
    pv_state.n_slots = 1 + problem->n + problem->n_parameters + problem->n_delays;
    pv_state.n_operations = 0;
    pv_state.evaluations = 0;
    pv_state.record = pv_find(request, "record") ? (long long)pv_number() : 0;
    pv_state.calls.count = pv_state.found.count = 0;
    for (int i = 0; i < problem->n_parameters; i++) pv_state.slots[1 + problem->n + i] = p[i];
    pv_read_formulas(request, "rhs", PV_RESIZE(pv_formula, pv_state.rhs, problem->n));
    if (problem->n_delays > 0) pv_read_formulas(request, "history", PV_RESIZE(pv_formula, pv_state.history, problem->n));
    pv_read_events(request);
}

static inline void pv_print_text(const char *text, size_t length) {
    putchar('"');
    for (const unsigned char *c = (const unsigned char *)text; length > 0; c++, length--) {
        if (*c < ' ' || *c == '"' || *c == '\\') printf("\\u%04x", (unsigned)*c);
        else putchar(*c);
    }
    putchar('"');
}

static inline void pv_print_number(const char *before, double value) {
    if (isfinite(value)) printf("%s%.17g", before, value);
    else printf("%snull", before);
}

static inline void pv_print_rows(const char *key, const double *values, size_t count, size_t width) {
    printf(",\"%s\":[[", key);
    for (size_t i = 0; i < count; i++) pv_print_number(i == 0 ? "" : i % width == 0 ? "],[" : ",", values[i]);
    fputs("]]", stdout);
}

static inline void pv_print_events(void) {
    for (int event = 0; event < pv_state.problem.n_events; event++) {
        int printed = 0;
        fputs(event == 0 ? ",\"events\":[[" : "],[", stdout);
        for (size_t i = 0; i < pv_state.found.count; i += 2) {
            if (pv_state.found.values[i] == event) pv_print_number(printed++ ? "," : "", pv_state.found.values[i + 1]);
        }
    }
    if (pv_state.problem.n_events > 0) fputs("]]", stdout);
}

static inline const char *pv_attempt(pv_solver solve, double *rows) {
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
    static char reason[1024];
    try {
        return solve(&pv_state.problem, rows);
    } catch (const std::exception &exception) {
        snprintf(reason, sizeof reason, "%s", exception.what());
        return reason;
    }
#else
    return solve(&pv_state.problem, rows);
#endif
}

static inline void pv_answer(pv_solver solve, const char *request) {
    static double *rows;
    const pv_problem *problem = &pv_state.problem;
    pv_read_problem(request);
    size_t n = (size_t)problem->n, size = n * (size_t)problem->n_times;
    PV_RESIZE(double, rows, size);
    for (size_t i = 0; i < size; i++) rows[i] = i < n ? problem->initial[i] : (double)NAN;
    const char *error = pv_attempt(solve, rows);

    /* The line feed ends whatever the solver has printed. */
    printf("\n{\"id\":%.0f", pv_scalar(request, "id"));
    if (error) {
        printf(",\"error\":");
        pv_print_text(error, strlen(error));
    } else {
        pv_print_rows("y", rows, size, n);
        pv_print_events();
        int changed = pv_differs(request, "initial", problem->initial) || pv_differs(request, "times", problem->times);
        printf(",\"evaluations\":%lld,\"inputs_changed\":%s", pv_state.evaluations, changed ? "true" : "false");
    }
    if (pv_state.calls.count > 0) pv_print_rows("calls", pv_state.calls.values, pv_state.calls.count, n + 1);
    puts("}");
}

static inline int pv_answer_all(pv_solver solve) {
    static char *line;
    size_t capacity = 4096, length = 0;
    PV_RESIZE(char, line, capacity);
    while (fflush(stdout) == 0 && fgets(line + length, (int)(capacity - length), stdin)) {
        length += strlen(line + length);
        if (length == capacity - 1 && line[length - 1] != '\n') {
            PV_RESIZE(char, line, capacity *= 2);
        } else {
            if (line[0] == '{') pv_answer(solve, line);
            length = 0;
        }
    }
    return ferror(stdin) || ferror(stdout) ? EXIT_FAILURE : EXIT_SUCCESS;
}

static inline int pv_serve_hello(pv_solver solve, const char *hello) {
    printf("\n%s\n", hello);
    return pv_answer_all(solve);
}

static inline int pv_serve(pv_solver solve, const char *name, const char *stepping, int order, const char *claims) {
    printf("\n{\"protocol\":1,\"name\":");
    pv_print_text(name, strlen(name));
    printf(",\"stepping\":");
    pv_print_text(stepping, strlen(stepping));
    if (order != 0) printf(",\"order\":%d", order);
    printf(",\"claims\":[");
    for (const char *separator = ""; claims && *(claims += strspn(claims, " ,")); separator = ",") {
        size_t length = strcspn(claims, " ,");
        fputs(separator, stdout);
        pv_print_text(claims, length);
        claims += length;
    }
    puts("]}");
    return pv_answer_all(solve);
}

#endif
