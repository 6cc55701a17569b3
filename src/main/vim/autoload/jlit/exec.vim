" Runs any piece of a buffer in the session.

let s:classes = {'sh': 'sh', 'bash': 'sh', 'zsh': 'sh', 'javascript': 'js', 'java': 'java', 'r': 'r'}
let s:queues = {}

function! jlit#exec#class() abort
  if jlit#cli#filetype(bufnr('%')) !=# 'auto'
    return get(jlit#section#current(), 'class', 'python')
  endif
  return jlit#cli#setting(bufnr('%'), 'class', get(s:classes, &filetype, 'python'))
endfunction

" Arguments for a command on a class. To ask for a language by name is to turn it on.
function! jlit#exec#arguments(words, class) abort
  return ['--json', '--lang=' . a:class] + a:words + [a:class]
endfunction

" a:target is 'window', 'append' or 'replace'.
function! jlit#exec#range(first, last, class, target) abort
  if a:target ==# 'window' || jlit#edit#allowed(bufnr('%'))
    call jlit#exec#start(jlit#region#lines(a:first, a:last), empty(a:class) ? jlit#exec#class() : a:class, a:target)
  endif
endfunction

" Jobs that start together could reach the session in any order, so each waits for the one before.
function! jlit#exec#start(region, class, target) abort
  let l:key = string([jlit#cli#where(a:region.buffer).cwd, a:class])
  let s:queues[l:key] = get(s:queues, l:key, []) + [{'region': a:region, 'class': a:class, 'target': a:target}]
  if len(s:queues[l:key]) == 1
    call s:next(l:key)
  endif
endfunction

function! jlit#exec#busy() abort
  return !empty(filter(values(s:queues), '!empty(v:val)'))
endfunction

function! s:next(key) abort
  let l:item = s:queues[a:key][0]
  let l:arguments = jlit#exec#arguments(['eval-code'], l:item.class)
  call jlit#cli#start(l:item.region.buffer, l:arguments, l:item.region.text, function('s:done', [a:key]))
endfunction

function! s:done(key, result, ...) abort
  if jlit#edit#would_disturb()
    return timer_start(100, function('s:done', [a:key, a:result]))
  endif
  let l:item = remove(s:queues[a:key], 0)
  if !empty(s:queues[a:key])
    call s:next(a:key)
  endif
  if jlit#cli#report(a:result, has_key(a:result, 'json'))
    call s:deliver(l:item.region, a:result.json, l:item.target)
  endif
endfunction

function! s:deliver(region, run, target) abort
  let l:output = jlit#exec#lines(a:run.output)
  if a:target ==# 'window' || a:run.status !=# 'ok' || !jlit#region#find(a:region)
    call jlit#exec#show(a:region.buffer, [a:run])
  else
    call call('jlit#region#' . a:target, [a:region, l:output])
  endif
  call jlit#show#failures(a:region.buffer, jlit#exec#failures(a:region, a:run), 0)
endfunction

function! jlit#exec#lines(text) abort
  return empty(a:text) ? [] : split(substitute(a:text, '\n$', '', ''), "\n", 1)
endfunction

function! jlit#exec#show(buffer, runs) abort
  let l:lines = []
  for l:run in a:runs
    let l:lines += jlit#exec#lines(l:run.output) + [printf('[%s, %d ms]', l:run.status, l:run.duration_ms)]
  endfor
  call win_execute(jlit#window#show('output', l:lines, '10split', jlit#cli#origin(a:buffer)), 'normal! G')
endfunction

function! jlit#exec#failures(region, run) abort
  if type(a:run.error) != v:t_dict
    return []
  endif
  let l:within = type(a:run.error.line) == v:t_number ? a:run.error.line : 1
  return [{'line': a:region.first + l:within - 1, 'message': a:run.error.type . ': ' . a:run.error.message}]
endfunction

function! jlit#exec#operator(...) abort
  if !a:0
    set operatorfunc=jlit#exec#operator
    return 'g@'
  endif
  let l:region = a:1 ==# 'char' ? jlit#region#between(getpos("'["), getpos("']"), 1) : jlit#region#lines(line("'["), line("']"))
  let l:pattern = printf('\%%%dl\%%%dc\_.*\%%%dl\%%%dc', l:region.first, len(l:region.before) + 1,
        \ l:region.last, len(getline(l:region.last)) - len(l:region.after) + 1)
  let [l:match, l:window] = [matchadd('IncSearch', l:pattern), win_getid()]
  call timer_start(200, {-> win_execute(l:window, 'silent! call matchdelete(' . l:match . ')')})
  call jlit#exec#start(l:region, jlit#exec#class(), 'window')
endfunction
