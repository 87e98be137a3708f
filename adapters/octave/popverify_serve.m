function popverify_serve(solve, varargin)
% POPVERIFY_SERVE  Lets PopVerify test a solver written in Octave or MATLAB. Copy this file beside it.
%
%   popverify_serve(@solve, 'name', 'my-rk4', 'stepping', 'fixed', 'order', 4)
%
% Then run: popverify verify --command "octave-cli --quiet --eval my_solver"
%
% SOLVE takes a problem, and returns a matrix with a row for each output time, the first included. To give up, it calls
% error with the reason. What it prints goes to PopVerify's log. The other arguments are names and values:
%
%   name            What reports and baselines call the solver.
%   stepping        'fixed' or 'adaptive'.
%   order           The order that it reaches at least. Optional if adaptive.
%   claims          A cell array of any of 'runge-kutta', 'positive', 'symmetric', 'backward', 'delay', 'stiff',
%                   'symplectic', 'max-step', 'switches', 'events' and 'resets'.
%   models          A cell array of the only models that it can solve, if it is not general.
%   precision       'single' or 'double'.
%   max_variables   The most equations that it takes, if it has a limit.
%
% A problem has these fields. States are columns.
%
%   f(t, y)         The right-hand side, with NaN wherever it has no finite value.
%   initial, times  The state at times(1), and the output times as a row.
%   step            For a fixed-step solver, the positive step; otherwise NaN.
%   rtol, atol      For an adaptive solver, the tolerances; otherwise NaN.
%   jacobian(t, y)  An ordinary equation's exact Jacobian. dfdt(t, y) is its exact derivative by t.
%   max_step        The longest step allowed; usually Inf.
%   stops           The times at which f may jump, in order; usually none.
%   events          The crossings to find; usually none. Call report(t) at each zero of an event's value(t, y). A direction
%                   of 1 counts only upward crossings, and -1 only downward ones. If resets is true, go on from reset(t, y).
%   delays          The values y(variable) at t - lag that the equations need; usually none. With delays, call
%                   f(t, y, delayed) with a value for each. history(t) is the state at a time up to the start.
%   model, p        The model's name, and the parameter values, which f already knows.
%
% Needs Octave 7 or later and nothing else. It uses only syntax that MATLAB shares. MIT licence.

  hello = struct('protocol', 1);
  for k = 1:2:numel(varargin)
    hello.(varargin{k}) = varargin{k + 1};
  end
  send(jsonencode(hello));
  while true
    % Octave's fgetl waits for the character after a line's end, which PopVerify sends only after the reply.
    try
      line = input('', 's');
    catch
      return
    end
    if ~isempty(strtrim(line))
      reply = '';
      fprintf(2, '%s', evalc('reply = answer(solve, decode(line));'));
      send(reply);
    end
  end
end

function send(message)
  fprintf('%s\n', message);
  if exist('OCTAVE_VERSION', 'builtin')
    fflush(1);
  end
end

function request = decode(line)
% Octave's jsondecode can miss a number's last digits, so numbers pass through it as text.
  [texts, between] = regexp(line, '"[^"\\]*(?:\\.[^"\\]*)*"', 'match', 'split');
  parts = [regexprep(between, '(-?\d[-+.\deE]*)', '"$1"'); texts, {''}];
  request = jsondecode([parts{:}]);
end

function value = field(owner, name, otherwise_)
  value = otherwise_;
  if isfield(owner, name) && ~isempty(owner.(name))
    value = owner.(name);
  end
end

function values = numbers(owner, name, otherwise_)
  values = field(owner, name, otherwise_);
  if ~isnumeric(values)
    values = reshape(str2double(values), 1, []);
  end
end

function items = objects(owner, name)
% jsondecode gives a struct array if the objects have the same keys, and a cell array if not.
  items = field(owner, name, {});
  if isstruct(items)
    items = num2cell(items);
  end
end

function reply = answer(solve, request)
  global popverify_count popverify_calls popverify_crossings
  popverify_count = 0;
  popverify_calls = {};
  try
    problem = pose(request);
    popverify_crossings = cell(1, numel(problem.events));
    rows = solve(problem);
    if ~isnumeric(rows) || ~isreal(rows)
      error('The solver must return a real matrix, with a row for each time.');
    end
    % Arrays are passed by value here, so a solver cannot overwrite its caller's.
    reply = sprintf('"y":%s,"evaluations":%d,"inputs_changed":false', table_text(num2cell(rows, 2)), popverify_count);
    if ~isempty(problem.events)
      reply = [reply, ',"events":', table_text(popverify_crossings)];
    end
  catch fault
    reply = ['"error":', jsonencode(sprintf('%s (%s, line %d)', fault.message, fault.stack(1).name, fault.stack(1).line))];
  end
  if ~isempty(popverify_calls)
    reply = [reply, ',"calls":', table_text(popverify_calls)];
  end
  reply = ['{"id":', request.id, ',', reply, '}'];
end

function text = table_text(rows)
  texts = cellfun(@(row) ['[', sprintf('%.17g,', row), '],'], rows, 'UniformOutput', false);
  text = regexprep(['[', texts{:}, ']'], {',\]', '-?(NaN|Inf|NA)'}, {']', 'null'});
end

function problem = pose(request)
  p = numbers(request, 'p', []);
  rhs = compile(request.rhs, false);
  history = compile(field(request, 'history', {}), false);
  record = numbers(request, 'record', 0);
  problem = struct('model', request.model, 'p', p, 'initial', numbers(request, 'initial', []).', ...
    'times', numbers(request, 'times', []), 'step', numbers(request, 'step', NaN), ...
    'rtol', numbers(request, 'rtol', NaN), 'atol', numbers(request, 'atol', NaN), ...
    'max_step', numbers(request, 'max_step', Inf), 'stops', numbers(request, 'stops', []));
  problem.f = @(t, y) counted(rhs, record, t, y, p, []);
  problem.history = @(t) finite_or_nan(history(t, [], p, []));
  problem.jacobian = @(t, y) slopes(request.rhs, t, y, p, 1 + (1:numel(y)));
  problem.dfdt = @(t, y) slopes(request.rhs, t, y, p, 1);

  problem.delays = struct('variable', {}, 'lag', {});
  delays = objects(request, 'delays');
  for k = 1:numel(delays)
    problem.delays(k) = struct('variable', numbers(delays{k}, 'variable', []), 'lag', numbers(delays{k}, 'lag', []));
    problem.f = @(t, y, delayed) counted(rhs, record, t, y, p, delayed);
  end

  problem.events = struct('direction', {}, 'resets', {}, 'value', {}, 'reset', {}, 'report', {});
  crossings = objects(request, 'events');
  for k = 1:numel(crossings)
    value = compile({crossings{k}.formula}, false);
    reset = @(t, y, p, d) y(:);
    if isfield(crossings{k}, 'set')
      reset = compile(crossings{k}.set, false);
    end
    problem.events(k) = struct('direction', numbers(crossings{k}, 'direction', 0), 'resets', isfield(crossings{k}, 'set'), ...
      'value', @(t, y) finite_or_nan(value(t, y, p, [])), 'reset', @(t, y) finite_or_nan(reset(t, y, p, [])), ...
      'report', @(t) report(k, t));
  end
end

function report(event, t)
  global popverify_crossings
  popverify_crossings{event} = [popverify_crossings{event}, t(:).'];
end

function dydt = counted(rhs, record, t, y, p, delayed)
  global popverify_count popverify_calls
  popverify_count = popverify_count + 1;
  if popverify_count <= record
    popverify_calls{popverify_count} = [t, y(:).'];
  end
  dydt = rhs(t, y, p, delayed);
  if ~(isreal(dydt) && all(isfinite(dydt)))
    dydt = finite_or_nan(dydt);
  end
end

function values = finite_or_nan(values)
% The root or the logarithm of a negative number is complex here, and has no value in the protocol.
  values(~isfinite(values) | imag(values) ~= 0) = NaN;
  values = real(values);
end

function matrix = slopes(formulas, t, y, p, columns)
% The complex step: the imaginary part of f(x + ih) is h times the derivative, and nothing cancels. One call moves t in its
% first column and each variable in a later one.
  h = 1e-100;
  moved = repmat([t; y(:)], 1, numel(y) + 1) + 1i * h * eye(numel(y) + 1);
  evaluate = compile(formulas, true);
  values = evaluate(moved(1, columns), moved(2:end, columns), p, []);
  matrix = imag(values) / h;
end

function evaluate = compile(formulas, for_slopes)
% Turns formulas into one function of t, y, p and d. For slopes, it takes a complex row in place of t and of each variable.
  persistent last_formulas last_for_slopes
  if for_slopes && isequal(formulas, last_formulas)
    evaluate = last_for_slopes;
    return
  end
  token = '\d+\.\d*(e[-+]?\d+)?|[-+*/()<>, ]|\<(t|[ypd]\d+|pow|sqrt|exp|log|sinh?|cosh?|tanh?|atan|abs)\>';
  if ~all(cellfun('isempty', regexprep(formulas, token, '')))
    error('A request holds something that is not a formula of the protocol.');
  end
  items = regexprep(formulas, {'\<([ypd])(\d+)', 'pow', ' '}, {'$1($2)', 'power', ''});
  if ~for_slopes
    evaluate = eval(['@(t, y, p, d) [zeros(0, 1);', sprintf('%s;', items{:}), ']']);
    return
  end

  % Comparisons and abs go by the real part, and exp stops short of overflow, which would lose the imaginary one.
  size_of = @(x) x .* sign(real(x));
  capped_exp = @(x) exp(x - max(0, real(x) - 700));
  items = cellfun(@by_real_parts, items, 'UniformOutput', false);
  items = regexprep(items, {'([*/])', '(y\(\d+)', 'abs', 'exp'}, {'.$1', '$1,:', 'size_of', 'capped_exp'});
  evaluate = eval(['@(t, y, p, d) [', sprintf('%s+zeros(size(t));', items{:}), ']']);
  last_formulas = formulas;
  last_for_slopes = evaluate;
end

function formula = by_real_parts(formula)
% Rewrites each (a<b) as (real(a)<real(b)).
  for k = 1:sum(formula == '<' | formula == '>')
    signs = find(formula == '<' | formula == '>');
    at = signs(k);
    depth = cumsum((formula == '(') - (formula == ')'));
    first = find(formula(1:at) == '(' & depth(1:at) == depth(at), 1, 'last');
    last = at + find(depth(at + 1:end) < depth(at), 1);
    formula = [formula(1:first), 'real(', formula(first + 1:at - 1), ')', formula(at), ...
      'real(', formula(at + 1:last - 1), ')', formula(last:end)];
  end
end
