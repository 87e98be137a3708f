// The steppers of Boost odeint. The argument is one of the methods in main.
#include <algorithm>
#include <boost/numeric/odeint.hpp>
#include <iostream>
#include <string>
#include <vector>

#include "popverify.h"

namespace {

using namespace boost::numeric::odeint;
using State = std::vector<double>;
using Vector = boost::numeric::ublas::vector<double>;
using Matrix = boost::numeric::ublas::matrix<double>;

// For each output time. odeint sets no limit unless it is given a checker.
constexpr int most_steps = 100000;

// odeint needs a first step, whose sign gives the direction.
constexpr double first_step_of_span = 1e-3;

struct Derivatives {
    const pv_problem *problem;

    template <class Values>
    void operator()(const Values &y, Values &dydt, double t) const { problem->f(t, &y[0], &dydt[0]); }
};

// Bare steps, since a multistep method needs them all equal, and integrate_times may add a tiny one before an output.
template <class Stepper>
const char *fixed(const pv_problem *problem, double *rows) {
    Stepper stepper;
    State y(problem->initial, problem->initial + problem->n);
    const double start = problem->times[0], h = std::copysign(problem->step, problem->times[problem->n_times - 1] - start);
    long taken = 0;
    for (int k = 1; k < problem->n_times; k++) {
        for (; taken < std::lround((problem->times[k] - start) / h); taken++) {
            stepper.do_step(Derivatives{problem}, y, start + taken * h, h);
        }
        std::copy(y.begin(), y.end(), rows + k * problem->n);
    }
    return nullptr;
}

// The first half of the state holds the positions and the second the momenta, and each half's slope depends on the other alone.
template <class Stepper>
const char *separable(const pv_problem *problem, double *rows) {
    const int half = problem->n / 2;
    const auto slopes = [problem, half](int of, int by) {
        return [=](const State &values, State &dydt) {
            State y(problem->n), all(problem->n);
            std::copy(values.begin(), values.end(), y.begin() + by);
            problem->f(0, y.data(), all.data());
            std::copy_n(all.begin() + of, half, dydt.begin());
        };
    };
    Stepper stepper;
    State q(problem->initial, problem->initial + half), p(problem->initial + half, problem->initial + problem->n);
    const double start = problem->times[0], h = std::copysign(problem->step, problem->times[problem->n_times - 1] - start);
    long taken = 0;
    for (int k = 1; k < problem->n_times; k++) {
        for (; taken < std::lround((problem->times[k] - start) / h); taken++) {
            stepper.do_step(std::make_pair(slopes(0, half), slopes(half, 0)), q, p, start + taken * h, h);
        }
        std::copy(p.begin(), p.end(), std::copy(q.begin(), q.end(), rows + k * problem->n));
    }
    return nullptr;
}

// The limit has the sign of the steps, and 0 stands for none.
double max_dt(const pv_problem *problem) {
    const double span = problem->times[problem->n_times - 1] - problem->times[0];
    return std::isfinite(problem->max_step) ? std::copysign(problem->max_step, span) : 0;
}

// A failure is an exception, which the adapter turns into the reason for giving up.
template <class Values, class Stepper, class System>
const char *adaptive(Stepper stepper, System system, const pv_problem *problem, double *rows) {
    Values y(problem->n);
    std::copy_n(problem->initial, problem->n, y.begin());
    const State times(problem->times, problem->times + problem->n_times);
    const auto record = [&rows](const Values &state, double) { rows = std::copy(state.begin(), state.end(), rows); };
    const double first_step = first_step_of_span * (times.back() - times.front());
    integrate_times(stepper, system, y, times.begin(), times.end(), first_step, record, max_step_checker(most_steps));
    return nullptr;
}

// Throughout odeint, the absolute tolerance comes before the relative.
template <class Stepper>
const char *controlled(const pv_problem *problem, double *rows) {
    const auto stepper = make_controlled(problem->atol, problem->rtol, max_dt(problem), Stepper());
    return adaptive<State>(stepper, Derivatives{problem}, problem, rows);
}

const char *dense_dopri5(const pv_problem *problem, double *rows) {
    const auto stepper = make_dense_output(problem->atol, problem->rtol, max_dt(problem), runge_kutta_dopri5<State>());
    return adaptive<State>(stepper, Derivatives{problem}, problem, rows);
}

const char *extrapolating(const pv_problem *problem, double *rows) {
    const bulirsch_stoer<State> stepper(problem->atol, problem->rtol, 1, 1, max_dt(problem));
    return adaptive<State>(stepper, Derivatives{problem}, problem, rows);
}

// The tolerances cover the interpolated outputs only with control_interpolation. The two factors of 1 are the defaults.
const char *dense_extrapolating(const pv_problem *problem, double *rows) {
    const bulirsch_stoer_dense_out<State> stepper(
        problem->atol, problem->rtol, 1, 1, max_dt(problem), /* control_interpolation */ true);
    return adaptive<State>(stepper, Derivatives{problem}, problem, rows);
}

const char *rosenbrock(const pv_problem *problem, double *rows) {
    const auto jacobian = [problem](const Vector &y, Matrix &dfdy, double t, Vector &dfdt) {
        problem->jacobian(t, &y[0], &dfdy(0, 0), &dfdt[0]);
    };
    const auto stepper = make_controlled(problem->atol, problem->rtol, max_dt(problem), rosenbrock4<double>());
    return adaptive<Vector>(stepper, std::make_pair(Derivatives{problem}, jacobian), problem, rows);
}

}  // namespace

int main(int argc, char **argv) {
    // The orders are those of the documentation's table of steppers. Order 0 is one that varies.
    const struct {
        std::string name;
        pv_solver solve;
        const char *stepping;
        int order;
        const char *claims;
    } methods[] = {
        {"euler", fixed<euler<State>>, "fixed", 1, "runge-kutta backward"},
        {"modified-midpoint", fixed<modified_midpoint<State>>, "fixed", 2, "runge-kutta backward"},
        {"rk4", fixed<runge_kutta4<State>>, "fixed", 4, "runge-kutta backward"},
        {"dopri5-fixed", fixed<runge_kutta_dopri5<State>>, "fixed", 5, "runge-kutta backward"},
        {"adams-bashforth-3", fixed<adams_bashforth<3, State>>, "fixed", 3, "backward"},
        {"adams-bashforth-moulton-4", fixed<adams_bashforth_moulton<4, State>>, "fixed", 4, "backward"},
        {"cash-karp54", controlled<runge_kutta_cash_karp54<State>>, "adaptive", 5, "runge-kutta backward max-step"},
        {"fehlberg78", controlled<runge_kutta_fehlberg78<State>>, "adaptive", 8, "runge-kutta backward max-step"},
        {"dopri5", dense_dopri5, "adaptive", 5, "runge-kutta backward max-step"},
        {"bulirsch-stoer", extrapolating, "adaptive", 0, "backward max-step"},
        {"bulirsch-stoer-dense", dense_extrapolating, "adaptive", 0, "backward max-step"},
        {"rosenbrock4", rosenbrock, "adaptive", 4, "runge-kutta backward max-step stiff"},
        {"symplectic-euler", separable<symplectic_euler<State>>, "fixed", 1, nullptr},
        {"symplectic-mclachlan", separable<symplectic_rkn_sb3a_mclachlan<State>>, "fixed", 4, nullptr},
    };
    for (const auto &method : methods) {
        if (argc != 2 || method.name != argv[1]) continue;
        const std::string name = "odeint-" + method.name;
        if (method.claims) return pv_serve(method.solve, name.c_str(), method.stepping, method.order, method.claims);

        // A symplectic stepper takes only separable systems, and so lists its models.
        const std::string hello = R"({"protocol": 1, "name": ")" + name + R"(", "stepping": "fixed", "order": )" +
            std::to_string(method.order) +
            R"(, "claims": ["symplectic", "backward"], "models": ["canonical-oscillator", "coupled-oscillators"]})";
        return pv_serve_hello(method.solve, hello.c_str());
    }
    std::cerr << "Name one of these methods:";
    for (const auto &method : methods) std::cerr << ' ' << method.name;
    std::cerr << '\n';
    return EXIT_FAILURE;
}
