" Keeps pending results filling in. Each poll sends the buffer as it is now, and jlit finds the
" sections by their markers, so the author's edits need no tracking.

let s:interval = 100
let s:followed = {}

function! jlit#follow#snapshot(buffer) abort
  return {'lines': getbufline(a:buffer, 1, '$'), 'tick': getbufvar(a:buffer, 'changedtick'),
        \ 'modified': getbufvar(a:buffer, '&modified')}
endfunction

" a:before is the snapshot from before the markers were written.
function! jlit#follow#start(buffer, before) abort
  call jlit#follow#pause(a:buffer)
  let s:followed[a:buffer] = {'buffer': a:buffer, 'before': a:before, 'own_tick': getbufvar(a:buffer, 'changedtick')}
  call jlit#follow#resume(a:buffer)
endfunction

function! jlit#follow#running(buffer) abort
  return has_key(s:followed, a:buffer) && !has_key(s:followed[a:buffer], 'stuck_at')
endfunction

" A poll that is under way finds that its turn has passed, and does nothing.
function! jlit#follow#pause(buffer) abort
  if has_key(s:followed, a:buffer)
    let s:followed[a:buffer].turn = 0
  endif
endfunction

function! jlit#follow#resume(buffer) abort
  if has_key(s:followed, a:buffer)
    let s:followed[a:buffer].turn = timer_start(s:interval, function('s:poll', [s:followed[a:buffer]]))
  endif
endfunction

function! s:poll(state, turn) abort
  let l:buffer = a:state.buffer
  if a:state.turn != a:turn
    return
  elseif !bufloaded(l:buffer)
    call remove(s:followed, l:buffer)
  elseif get(a:state, 'stuck_at') == getbufvar(l:buffer, 'changedtick')
    call jlit#follow#resume(l:buffer)
  else
    let l:Done = function('s:polled', [a:state, a:turn, getbufvar(l:buffer, 'changedtick')])
    let l:arguments = ['eval-sections', '--collect', '--timeout=0'] + jlit#eval#options(l:buffer)
    call jlit#cli#start(l:buffer, l:arguments, getbufline(l:buffer, 1, '$'), l:Done)
  endif
endfunction

function! s:polled(state, turn, tick, result) abort
  let l:buffer = a:state.buffer
  let l:answer = get(a:result, 'json', {})
  if !empty(l:answer)
    call jlit#eval#show_outputs(l:answer)
  endif
  if a:state.turn != a:turn
    return
  elseif a:tick != getbufvar(l:buffer, 'changedtick') || jlit#edit#would_disturb() || !getbufvar(l:buffer, '&modifiable')
    return jlit#follow#resume(l:buffer)
  endif
  let l:undisturbed = a:state.own_tick == a:tick
  if !empty(l:answer)
    call jlit#eval#write(l:buffer, l:answer, l:undisturbed, 1)
    if !l:undisturbed && !empty(l:answer.changes)
      let a:state.before = {'modified': 1}
    endif
    if l:undisturbed || !empty(l:answer.changes)
      let a:state.own_tick = getbufvar(l:buffer, 'changedtick')
    endif
  endif
  silent! unlet a:state.stuck_at
  if get(l:answer, 'pending')
    return jlit#follow#resume(l:buffer)
  endif
  let l:lines = getbufline(l:buffer, 1, '$')
  if match(l:lines, '^[ \t>]*\[LR:\x\+]\r\=$') < 0
    call remove(s:followed, l:buffer)
    if l:undisturbed && !a:state.before.modified && a:state.before.lines ==# l:lines
      call setbufvar(l:buffer, '&modified', 0)
    endif
    return
  endif
  " Half-typed sections are refused or misread, so try again after the next edit, quietly.
  let a:state.stuck_at = getbufvar(l:buffer, 'changedtick')
  if l:undisturbed
    call jlit#cli#report(a:result, !empty(l:answer))
  endif
  call jlit#follow#resume(l:buffer)
endfunction
