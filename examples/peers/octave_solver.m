% Octave's integrators. The argument is ode45, ode23, ode23s or lsode.

addpath(fullfile(fileparts(mfilename('fullpath')), '../../adapters/octave'));

function rows = with_odeset(method, problem)
  options = odeset('RelTol', problem.rtol, 'AbsTol', problem.atol);
  if isfinite(problem.max_step)
    options.MaxStep = problem.max_step;
  end
  events = problem.events;
  if isempty(events)
    [t, rows] = feval(method, problem.f, problem.times, problem.initial, options);
  else
    options.Events = @(t, y) deal(arrayfun(@(event) event.value(t, y), events(:)), zeros(numel(events), 1), [events.direction].');
    [t, rows, found, ~, which] = feval(method, problem.f, problem.times, problem.initial, options);
    arrayfun(@(k) events(k).report(found(which == k)), 1:numel(events));
  end

  % Given only two times, they return every step.
  if numel(problem.times) == 2
    rows = rows([1, end], :);
  end
end

function rows = with_lsode(problem)
  lsode_options('relative tolerance', problem.rtol);
  lsode_options('absolute tolerance', problem.atol);
  lsode_options('maximum step size', merge(isfinite(problem.max_step), problem.max_step, -1));
  stops = {problem.stops}(~isempty(problem.stops));
  [rows, state, message] = lsode(@(y, t) problem.f(t, y), problem.initial, problem.times, stops{:});
  if state ~= 2
    error('%s', message);
  end
end

% A run that ends early is otherwise only a warning.
warning('error', 'integrate_adaptive:unexpected_termination');

method = argv(){end};
hello = {'name', ['octave-', method], 'stepping', 'adaptive'};
switch method
  case {'ode45', 'ode23', 'ode23s'}
    orders = struct('ode45', 4, 'ode23', 3, 'ode23s', 2);
    claims = [{'backward', 'max-step', 'events'}, {'stiff'}(strcmp(method, 'ode23s'))];
    popverify_serve(@(problem) with_odeset(method, problem), hello{:}, 'order', orders.(method), 'claims', claims);
  case 'lsode'
    popverify_serve(@with_lsode, hello{:}, 'claims', {'backward', 'max-step', 'stiff', 'switches'});
  otherwise
    fprintf(2, 'Name one of these methods: ode45 ode23 ode23s lsode\n');
    exit(1);
end
