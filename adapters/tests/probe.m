% Replies with f at each time and the start, to show what a solver sees.
addpath('../octave');

function rows = answers(problem)
  fprintf('{ not a reply');
  start = problem.times(1);
  y = problem.initial;
  rows = [];
  switch problem.model
    case 'refuse'
      error('a "reason"');
    case 'jacobian'
      rows = [problem.jacobian(start, y); problem.dfdt(start, y).'];
    case 'events'
      rows = [problem.max_step, sum(problem.stops)];
      for k = 1:numel(problem.events)
        event = problem.events(k);
        rows(end + 1, :) = event.reset(start, y);
        if event.direction
          event.report([event.value(start, y), event.direction, event.resets]);
        end
      end
    otherwise
      for t = problem.times
        past = arrayfun(@(delay) problem.history(t - delay.lag)(delay.variable), problem.delays);
        if isempty(past)
          rows(end + 1, :) = problem.f(t, y);
        else
          rows(end + 1, :) = problem.f(t, y, past);
        end
      end
  end
  if strcmp(problem.model, 'refuse later')
    error('late');
  end
end

popverify_serve(@answers, 'name', 'a "probe"', 'stepping', 'fixed', 'order', 2, 'claims', {'delay'});
