" Scratch windows that are used again and again.

let s:buffers = {}

" The buffer of this name, which is made anew if the user has deleted it.
function! jlit#window#buffer(name) abort
  if !bufloaded(get(s:buffers, a:name, -1))
    let s:buffers[a:name] = bufadd('jlit://' . a:name)
    for [l:option, l:value] in items({'buftype': 'nofile', 'bufhidden': 'hide', 'swapfile': 0, 'undolevels': -1,
          \ 'modeline': 0})
      call setbufvar(s:buffers[a:name], '&' . l:option, l:value)
    endfor
    silent call bufload(s:buffers[a:name])
  endif
  return s:buffers[a:name]
endfunction

" Shows lines, from the first, in the window of this name and returns its id. The cursor stays where it is.
function! jlit#window#show(name, lines) abort
  call jlit#window#set(a:name, a:lines)
  let l:window = jlit#window#open(a:name, '10split', bufnr('%'))
  call s:go(l:window, 1)
  return l:window
endfunction

" Returns the window's id. Commands that are given in it go to the session of the buffer a:from.
function! jlit#window#open(name, split, from) abort
  let l:buffer = jlit#window#buffer(a:name)
  call setbufvar(l:buffer, 'jlit_origin', jlit#cli#origin(a:from))
  if bufwinid(l:buffer) < 0 && empty(getcmdwintype())
    let l:back = win_getid()
    execute 'silent keepalt botright' a:split '| silent keepalt buffer' l:buffer
    call s:go(win_getid(), '$')
    call win_gotoid(l:back)
  endif
  return bufwinid(l:buffer)
endfunction

function! jlit#window#close(name) abort
  if bufexists(get(s:buffers, a:name, -1))
    execute 'silent bwipeout!' remove(s:buffers, a:name)
  endif
endfunction

function! jlit#window#size(name) abort
  let l:buffer = jlit#window#buffer(a:name)
  return getbufline(l:buffer, 1, 2) ==# [''] ? 0 : getbufinfo(l:buffer)[0].linecount
endfunction

function! jlit#window#set(name, lines) abort
  call jlit#window#replace(a:name, 1, jlit#window#size(a:name), a:lines)
endfunction

" Replaces lines, or inserts before a:first if a:last is less. It enters and opens no window, so it is safe
" while the user types. A window whose cursor is on the last line follows the end.
function! jlit#window#replace(name, first, last, lines) abort
  let [l:buffer, l:size] = [jlit#window#buffer(a:name), jlit#window#size(a:name)]
  let l:views = {}
  for l:window in win_findbuf(l:buffer)
    call win_execute(l:window, 'let l:views[l:window] = line(".") == line("$") ? {} : winsaveview()')
  endfor
  " An empty buffer still has one line, which must go.
  let l:last = l:size == 0 ? 1 : a:last
  let l:kept = min([l:last - a:first + 1, len(a:lines)])
  try
    call setbufvar(l:buffer, '&modifiable', 1)
    if l:kept > 0
      call setbufline(l:buffer, a:first, a:lines[: l:kept - 1])
    endif
    if len(a:lines) > l:kept
      call appendbufline(l:buffer, l:last, a:lines[l:kept :])
    elseif l:last >= a:first + l:kept
      silent call deletebufline(l:buffer, a:first + l:kept, l:last)
    endif
  finally
    call setbufvar(l:buffer, '&modifiable', 0)
    call s:restore(l:views, {'line': a:first, 'remove': l:last - a:first + 1, 'insert': a:lines})
  endtry
endfunction

" An empty view stands for the end.
function! s:restore(views, change) abort
  let l:Moved = function('jlit#edit#moved', [[a:change]])
  for [l:window, l:view] in items(a:views)
    if empty(l:view)
      call s:go(str2nr(l:window), '$')
    else
      call extend(l:view, {'lnum': l:Moved(l:view.lnum), 'topline': l:Moved(l:view.topline)})
      call win_execute(str2nr(l:window), 'call winrestview(l:view)')
    endif
  endfor
endfunction

" Asking for the top line makes a window that is not the current one scroll to its cursor.
function! s:go(window, line) abort
  call win_execute(a:window, 'call cursor(a:line, a:line is# "$" ? max([1, len(getline("$"))]) : 1) | call line("w0")')
endfunction
