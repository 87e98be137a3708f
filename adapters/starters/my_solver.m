function my_solver()
% The explicit midpoint method. Put your own method in its place, and state its claims here.
%
% To see a failure, change `t + h / 2` to `t`. popverify_serve.m describes what a solver is given.
  popverify_serve(@solve, 'name', 'my-solver', 'stepping', 'fixed', 'order', 2, 'claims', {'runge-kutta', 'backward'});
end

function rows = solve(problem)
  f = problem.f;
  times = problem.times;
  y = problem.initial;
  rows = repmat(y.', numel(times), 1);
  for k = 2:numel(times)
    steps = round(abs(times(k) - times(k - 1)) / problem.step);
    h = (times(k) - times(k - 1)) / steps;
    for t = times(k - 1) + h * (0:steps - 1)
      middle = y + h / 2 * f(t, y);
      y = y + h * f(t + h / 2, middle);
    end
    rows(k, :) = y;
  end
end
