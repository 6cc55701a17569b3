" Keeps results that arrive late out of the way of undo and redo. Any change ends redo and becomes the
" next thing to undo, so the user's steps are made again on top of the results.

" Each step costs a pass over the buffer, and a place among the 'undolevels'.
let s:most_steps = 20
let s:marks = split('abcdefghijklmnopqrstuvwxyz<>[]', '\zs')

" Ends the undo step, and returns the place after it. Commands with no edit between them share one
" checkpoint, which moves on with each answer, so that their steps keep their order.
function! jlit#history#checkpoint(buffer) abort
  call s:in_window(a:buffer, {-> execute('let &l:undolevels = &l:undolevels')}, 0)
  let l:step = get(s:steps(a:buffer).done, -1, 0)
  if get(getbufvar(a:buffer, 'jlit_checkpoint', {}), 'step', -1) != l:step
    call setbufvar(a:buffer, 'jlit_checkpoint', {'step': l:step})
  endif
  return getbufvar(a:buffer, 'jlit_checkpoint')
endfunction

function! jlit#history#can_redo(buffer) abort
  return s:steps(a:buffer).undone > 0
endfunction

" Whether jlit#history#join() would keep all that can be redone.
function! jlit#history#can_join(buffer) abort
  return s:steps(a:buffer).undone <= (empty(win_findbuf(a:buffer)) ? 0 : s:most_steps)
endfunction

" Undo can be reached only through a window, so this is called before the buffer's last one closes.
function! jlit#history#hide(buffer, expects_results) abort
  call setbufvar(a:buffer, 'jlit_undone', s:steps(a:buffer).undone)
  if a:expects_results
    call s:in_window(a:buffer, {-> execute('silent! undojoin')}, 0)
  endif
endfunction

" Makes the answer's changes a part of the current undo step.
function! jlit#history#join(buffer, answer) abort
  let l:steps = s:steps(a:buffer)
  if l:steps.undone == 0 || !s:replay(a:buffer, a:answer, 0, l:steps.undone, !empty(l:steps.done))
    call jlit#edit#apply(a:buffer, a:answer.changes, 1)
  endif
endfunction

" Makes the answer's changes an undo step of their own, right after a checkpoint.
function! jlit#history#insert(buffer, answer, checkpoint) abort
  let l:steps = s:steps(a:buffer)
  let l:later = index(reverse([0] + l:steps.done), a:checkpoint.step)
  if l:later <= 0 || !s:replay(a:buffer, a:answer, l:later, l:steps.undone, 0)
    call jlit#edit#apply(a:buffer, a:answer.changes, 0)
    let l:later = 0
  endif
  if !empty(a:answer.changes)
    let a:checkpoint.step = get(s:steps(a:buffer).done, -1 - l:later, -1)
  endif
endfunction

function! s:in_window(buffer, Function, otherwise) abort
  let l:result = [a:otherwise]
  for l:window in win_findbuf(a:buffer)[:0]
    call win_execute(l:window, 'let l:result[0] = a:Function()')
  endfor
  return l:result[0]
endfunction

" The numbers of the steps that can be undone, and how many can be redone.
function! s:steps(buffer) abort
  let l:tree = s:in_window(a:buffer, function('undotree'), {})
  if empty(l:tree)
    return {'done': [], 'undone': getbufvar(a:buffer, 'jlit_undone', 0)}
  endif
  let l:done = index(map(copy(l:tree.entries), 'has_key(v:val, "curhead")') + [1], 1)
  return {'done': map(filter(copy(l:tree.entries), 'v:key < l:done'), 'v:val.seq'), 'undone': len(l:tree.entries) - l:done}
endfunction

" Writes the answer a:back steps ago, and returns whether it could.
function! s:replay(buffer, answer, back, ahead, join) abort
  let l:levels = getbufvar(a:buffer, '&undolevels')
  if empty(a:answer.changes) || a:back + a:ahead > s:most_steps || (l:levels < -1 ? &g:undolevels : l:levels) < 4 * s:most_steps
    return 0
  endif
  return s:in_window(a:buffer, function('s:replay_here', [a:answer, a:back, a:ahead, a:join]), 0)
endfunction

function! s:replay_here(answer, back, ahead, join) abort
  let l:now = getline(1, '$')
  let l:texts = s:keeping_places(function('s:read_steps', [a:back, a:ahead]))
  call map(l:texts, {_, text -> jlit#rebase#patched(text, jlit#rebase#answer(a:answer, l:now, text).changes)})
  " This ordinary edit moves the marks. The rest ends at the same text, and leaves them alone.
  call jlit#edit#apply(bufnr('%'), a:answer.changes, 0)
  call s:keeping_places(function('s:write_steps', [l:texts, a:back, a:join]))
  return 1
endfunction

function! s:read_steps(back, ahead) abort
  call s:travel('undo', a:back)
  let l:texts = [getline(1, '$')]
  for l:step in range(a:back + a:ahead)
    call s:travel('redo', 1)
    call add(l:texts, getline(1, '$'))
  endfor
  call s:travel('undo', a:ahead)
  return l:texts
endfunction

function! s:write_steps(texts, current, join) abort
  let l:marks = s:get_marks()
  call s:travel('undo', 1 + a:current + a:join)
  " Each step records the marks, and undoing it sets them again.
  call s:set_marks(l:marks)
  let l:made = map(copy(a:texts), {_, text -> s:write_step(text)})
  call s:travel('undo', count(l:made[a:current + 1 :], 1))
endfunction

" Returns whether the text was new.
function! s:write_step(text) abort
  let l:old = getline(1, '$')
  if l:old ==# a:text
    return 0
  endif
  let [l:head, l:tail] = jlit#rebase#common_ends(l:old, a:text)
  let &l:undolevels = &l:undolevels
  call cursor(l:head + 1, 1)
  let l:end = min([len(l:old), len(a:text)]) - l:tail
  if len(l:old) > len(a:text)
    silent lockmarks keepjumps call deletebufline('%', l:end + 1, len(l:old) - l:tail)
  elseif len(l:old) < len(a:text)
    lockmarks keepjumps call append(l:end, a:text[l:end : -1 - l:tail])
  endif
  for l:index in filter(range(l:head, l:end - 1), 'l:old[v:val] !=# a:text[v:val]')
    lockmarks keepjumps call setline(l:index + 1, a:text[l:index])
  endfor
  return 1
endfunction

function! s:travel(command, count) abort
  let &l:undolevels = &l:undolevels
  for l:step in range(a:count)
    execute 'silent lockmarks keepjumps' a:command
  endfor
endfunction

" Undo moves the cursor, opens folds and sets marks even under :lockmarks.
function! s:keeping_places(Function) abort
  let [l:views, l:marks, l:foldopen] = [jlit#edit#views(bufnr('%')), s:get_marks(), &foldopen]
  set foldopen=
  try
    return a:Function()
  finally
    let &foldopen = l:foldopen
    call s:set_marks(l:marks)
    call jlit#edit#restore_views(l:views, [])
  endtry
endfunction

function! s:get_marks() abort
  return map(copy(s:marks), {_, name -> ["'" . name, getpos("'" . name)]})
endfunction

function! s:set_marks(marks) abort
  for [l:name, l:place] in filter(copy(a:marks), 'getpos(v:val[0]) != v:val[1]')
    call setpos(l:name, l:place)
  endfor
endfunction
