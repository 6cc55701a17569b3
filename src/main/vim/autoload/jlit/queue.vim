" Sends the user's evaluations to jlit one at a time, so that they reach a session in the order given.

let s:retry_interval = 50
" The requests whose answers are not yet delivered, oldest first.
let s:requests = []

" The request takes the buffer as it is now. Deliver gets it back with the "lines" that jlit read and
" the job's "result", once an edit would not disturb the user.
function! jlit#queue#add(buffer, arguments, Deliver) abort
  let l:request = {'buffer': a:buffer, 'arguments': copy(a:arguments), 'Deliver': a:Deliver,
        \ 'lines': getbufline(a:buffer, 1, '$'), 'earlier': filter(copy(s:requests), 'v:val.buffer == a:buffer')}
  call add(s:requests, l:request)
  call s:send_next()
endfunction

function! jlit#queue#busy(buffer) abort
  return index(map(copy(s:requests), 'v:val.buffer'), a:buffer) >= 0
endfunction

" Whether an evaluation may not have reached its session yet.
function! jlit#queue#unanswered() abort
  return !empty(filter(copy(s:requests), '!has_key(v:val, "result")'))
endfunction

" Waits until jlit has answered every request. Returns whether the user pressed CTRL-C.
function! jlit#queue#wait() abort
  let [s:waiting, l:interrupted] = [1, 0]
  try
    for l:request in copy(s:requests)
      if !has_key(l:request, 'result')
        let l:interrupted = jlit#job#wait(l:request.job).interrupted || l:interrupted
      endif
    endfor
  finally
    unlet! s:waiting
  endtry
  return l:interrupted
endfunction

" Waits, and delivers in any mode, because the user has asked for it.
function! jlit#queue#finish() abort
  let l:interrupted = jlit#queue#wait()
  call s:deliver()
  return l:interrupted
endfunction

function! s:send_next() abort
  let l:request = get(filter(copy(s:requests), '!has_key(v:val, "result")'), 0, {})
  if empty(l:request) || has_key(l:request, 'job')
    return
  endif
  for l:earlier in filter(remove(l:request, 'earlier'), 'has_key(v:val.result, "json")')
    call s:include(l:request, l:earlier)
  endfor
  let l:request.job = {}
  try
    let l:request.job = jlit#cli#start(l:request.buffer, l:request.arguments, l:request.lines, function('s:answered', [l:request]))
  catch
    " A request that stayed unanswered would hold up all later ones.
    call s:answered(l:request, {'code': 1, 'out': [], 'err': [v:exception]})
  endtry
  call jlit#show#changed()
endfunction

" jlit must see the markers of earlier requests, or it would run their sections again.
function! s:include(request, earlier) abort
  let l:changes = jlit#rebase#answer(a:earlier.result.json, a:earlier.lines, a:request.lines).changes
  let a:request.lines = jlit#rebase#patched(a:request.lines, l:changes)
  let l:locs = a:request.arguments[1]
  if l:locs !~# '^--'
    let a:request.arguments[1] = substitute(l:locs, '\d\+\ze:', '\=jlit#edit#moved(l:changes, str2nr(submatch(0)))', 'g')
  endif
endfunction

function! s:answered(request, result) abort
  let a:request.result = a:result
  call s:send_next()
  call timer_start(0, function('s:deliver_when_idle'))
  call jlit#show#changed()
endfunction

function! s:deliver_when_idle(timer) abort
  if exists('s:waiting') || jlit#edit#would_disturb()
    if !empty(s:requests)
      call timer_start(s:retry_interval, function('s:deliver_when_idle'))
    endif
  else
    call s:deliver()
  endif
endfunction

function! s:deliver() abort
  while !empty(s:requests) && has_key(s:requests[0], 'result')
    let l:request = remove(s:requests, 0)
    call call(l:request.Deliver, [l:request])
    call jlit#show#changed()
  endwhile
endfunction
