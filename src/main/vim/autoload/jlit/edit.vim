" Changes lines of any buffer, and keeps cursors and views on their text.

" Changes are [{line, remove, insert}], in order. With a:join they extend the last undo step.
function! jlit#edit#apply(buffer, changes, join) abort
  if empty(a:changes)
    return
  endif
  let l:views = jlit#edit#views(a:buffer)
  if !empty(l:views)
    call win_execute(str2nr(keys(l:views)[0]), a:join ? 'silent! undojoin' : 'let &l:undolevels = &l:undolevels')
  endif
  for l:change in reverse(copy(a:changes))
    let l:kept = min([l:change.remove, len(l:change.insert)])
    if l:change.remove > l:kept
      silent keepjumps call deletebufline(a:buffer, l:change.line + l:kept, l:change.line + l:change.remove - 1)
    elseif len(l:change.insert) > l:kept
      keepjumps call appendbufline(a:buffer, l:change.line + l:kept - 1, l:change.insert[l:kept :])
    endif
    if l:kept > 0
      keepjumps call setbufline(a:buffer, l:change.line, l:change.insert[: l:kept - 1])
    endif
  endfor
  call jlit#edit#restore_views(l:views, a:changes)
endfunction

function! jlit#edit#views(buffer) abort
  let l:views = {}
  for l:window in win_findbuf(a:buffer)
    call win_execute(l:window, 'let l:views[l:window] = winsaveview()')
  endfor
  return l:views
endfunction

function! jlit#edit#restore_views(views, changes) abort
  for [l:window, l:view] in items(a:views)
    let l:view.lnum = jlit#edit#moved(a:changes, l:view.lnum)
    let l:view.topline = jlit#edit#moved(a:changes, l:view.topline)
    call win_execute(str2nr(l:window), 'call winrestview(l:view)')
  endfor
endfunction

" Where a line is after the changes.
function! jlit#edit#moved(changes, line) abort
  let l:line = a:line
  for l:change in a:changes
    if a:line >= l:change.line + l:change.remove
      let l:line += len(l:change.insert) - l:change.remove
    elseif a:line >= l:change.line
      let l:line -= max([0, a:line - l:change.line - max([0, len(l:change.insert) - 1])])
    endif
  endfor
  return l:line
endfunction

" Whether a change from a timer would disturb what the user is in the middle of. Normal mode is safe,
" and so are a terminal and the Ex mode of scripts. Neovim runs no timer while a count is typed.
function! jlit#edit#would_disturb() abort
  return mode(1) !~# '^\%(n\|nt\|t\|c[ev]\)$' || pumvisible() || !empty(getcmdwintype())
        \ || (mode(1) ==# 'n' && v:count > 0 && v:vim_did_enter && !has('nvim'))
endfunction

" Complains, and returns 0, when the buffer cannot be changed.
function! jlit#edit#allowed(buffer) abort
  if !getbufvar(a:buffer, '&modifiable')
    call jlit#show#error('the buffer is not modifiable')
  endif
  return getbufvar(a:buffer, '&modifiable')
endfunction
