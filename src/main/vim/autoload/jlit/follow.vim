" Keeps pending results filling in. Each poll sends the buffer as it is now, and jlit finds the
" sections by their markers, so the author's edits need no tracking.

let s:interval = 100
let s:followed = {}
let s:watched = 0

function! jlit#follow#snapshot(buffer) abort
  return {'lines': getbufline(a:buffer, 1, '$'), 'tick': getbufvar(a:buffer, 'changedtick'),
        \ 'modified': getbufvar(a:buffer, '&modified')}
endfunction

" Follows up an answer. a:before is the snapshot from before it was written.
function! jlit#follow#start(buffer, before, pending) abort
  let l:state = get(s:followed, a:buffer, {'buffer': a:buffer, 'reports': [], 'turn': 0})
  let s:followed[a:buffer] = extend(l:state, {'before': a:before, 'own_tick': getbufvar(a:buffer, 'changedtick')})
  augroup jlit_follow
    execute printf('autocmd! * <buffer=%d>', a:buffer)
    execute printf('autocmd TextChanged,InsertLeave <buffer=%d> call s:edited(%d)', a:buffer, a:buffer)
    execute printf('autocmd BufWinLeave <buffer=%d> call s:hidden(%d)', a:buffer, a:buffer)
    execute printf('autocmd BufWinEnter <buffer=%d> call s:edited(%d)', a:buffer, a:buffer)
    execute printf('autocmd BufUnload <buffer=%d> call s:forget(%d)', a:buffer, a:buffer)
  augroup END
  if a:pending || l:state.turn
    call s:schedule(l:state)
  endif
endfunction

" Whether results are still expected in the buffer.
function! jlit#follow#running(buffer) abort
  return get(get(s:followed, a:buffer, {}), 'turn') || jlit#queue#busy(a:buffer)
endfunction

" Shows the results as they come, until the last or until CTRL-C.
function! jlit#follow#watch(buffer) abort
  let s:watched = a:buffer
  try
    while jlit#follow#running(a:buffer)
      sleep 20m
      redraw
    endwhile
  finally
    let s:watched = 0
  endtry
endfunction

" Undo can bring a marker back, and an edit can mend a section that jlit refused.
function! s:edited(buffer) abort
  if has_key(s:followed, a:buffer) && !s:followed[a:buffer].turn && jlit#marker#in(a:buffer)
    call s:schedule(s:followed[a:buffer])
  endif
endfunction

function! s:hidden(buffer) abort
  call jlit#history#hide(a:buffer, get(get(s:followed, a:buffer, {}), 'turn'))
endfunction

" :edit unloads the buffer too, and a run that is under way is still followed after it.
function! s:forget(buffer) abort
  if has_key(s:followed, a:buffer) && !s:followed[a:buffer].turn
    call remove(s:followed, a:buffer)
  endif
endfunction

" A poll that is under way finds that its turn has passed, and writes nothing.
function! s:schedule(state) abort
  let a:state.turn = timer_start(s:interval, function('s:poll', [a:state]))
endfunction

function! s:must_wait(buffer) abort
  return jlit#queue#busy(a:buffer) || !getbufvar(a:buffer, '&modifiable') || (a:buffer != s:watched && jlit#edit#would_disturb())
endfunction

function! s:poll(state, turn) abort
  let l:buffer = a:state.buffer
  if a:state.turn != a:turn
    return
  elseif !bufloaded(l:buffer)
    call remove(s:followed, l:buffer)
  elseif s:must_wait(l:buffer)
    call s:schedule(a:state)
  else
    let l:sent = jlit#follow#snapshot(l:buffer)
    let l:arguments = ['eval-sections', '--collect', '--timeout=0'] + jlit#eval#options(l:buffer)
    call jlit#cli#start(l:buffer, l:arguments, l:sent.lines, function('s:polled', [a:state, a:turn, l:sent]))
  endif
endfunction

function! s:polled(state, turn, sent, result) abort
  let l:answer = get(a:result, 'json', {})
  let l:report = {'answer': l:answer, 'lines': a:sent.lines}
  if !empty(l:answer) && !empty(l:answer.outputs + l:answer.failures + l:answer.finished) && index(a:state.reports, l:report) < 0
    call add(a:state.reports, l:report)
  endif
  if a:state.turn == a:turn
    call s:take(a:state, a:sent, a:result, l:answer)
  endif
  call jlit#show#changed()
endfunction

function! s:take(state, sent, result, answer) abort
  let l:buffer = a:state.buffer
  if a:sent.tick != getbufvar(l:buffer, 'changedtick') || s:must_wait(l:buffer) || s:too_soon(a:state, a:answer)
    return s:schedule(a:state)
  endif
  let [l:undisturbed, a:state.turn] = [a:state.own_tick == a:sent.tick, 0]
  if !empty(a:answer) && jlit#history#can_join(l:buffer)
    let l:whole = s:with_reports(a:state, a:answer, a:sent.lines)
    call jlit#history#join(l:buffer, l:whole)
    call jlit#show#answer(l:buffer, l:whole)
    let a:state.own_tick = l:undisturbed ? getbufvar(l:buffer, 'changedtick') : -1
    " jlit says why when it puts a former result back.
    if !empty(a:answer.changes) && !empty(a:result.err)
      call jlit#show#notice(substitute(a:result.err[0], '^.\{-}:\(\d\+\): ', 'line \1: ', ''))
    endif
  endif
  if get(a:answer, 'pending')
    call s:schedule(a:state)
  elseif !l:undisturbed
    " Half-typed sections are refused or misread, so the next edit tries again, quietly.
    return
  elseif jlit#marker#in(l:buffer)
    call jlit#cli#report(a:result, !empty(a:answer))
  elseif !a:state.before.modified && a:state.before.lines ==# getbufline(l:buffer, 1, '$')
    call setbufvar(l:buffer, '&modified', 0)
  endif
endfunction

" Keeping redo uses up 'undolevels', so partial output is then written ever more rarely.
function! s:too_soon(state, answer) abort
  if !get(a:answer, 'pending') || empty(a:answer.changes)
    return 0
  endif
  let a:state.redo_polls = jlit#history#can_redo(a:state.buffer) ? get(a:state, 'redo_polls') + 1 : 0
  let l:is_power_of_two = and(a:state.redo_polls, a:state.redo_polls - 1) == 0
  return !l:is_power_of_two
endfunction

" jlit tells only once of a run that has no marker, so the answers that were not written count too.
function! s:with_reports(state, answer, lines) abort
  let l:whole = {'changes': copy(a:answer.changes), 'outputs': [], 'failures': [], 'finished': []}
  for l:report in a:state.reports
    let l:old = jlit#rebase#answer(l:report.answer, l:report.lines, a:lines)
    for l:key in ['outputs', 'failures', 'finished']
      let l:whole[l:key] += filter(l:old[l:key], {_, item -> index(l:whole[l:key], item) < 0})
    endfor
    let l:whole.changes += filter(l:old.changes, {_, change -> s:is_missed_value(change, l:whole.changes)})
  endfor
  let a:state.reports = []
  call sort(l:whole.changes, {a, b -> a.line - b.line})
  return l:whole
endfunction

" An inline value replaces its one line. A result that is still wanted is among the newer changes.
function! s:is_missed_value(change, newer) abort
  return a:change.remove == 1 && len(a:change.insert) == 1
        \ && empty(filter(copy(a:newer), 'v:val.line <= a:change.line && a:change.line < v:val.line + max([v:val.remove, 1])'))
endfunction
