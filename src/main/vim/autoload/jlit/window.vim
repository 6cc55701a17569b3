" Scratch windows that are used again and again.

let s:buffers = {}

" Shows lines in the window of this name and returns its id. The cursor stays where it is.
function! jlit#window#show(name, lines, ...) abort
  let l:buffer = get(s:buffers, a:name, -1)
  if !bufloaded(l:buffer)
    let l:buffer = bufadd('jlit://' . a:name)
    for [l:option, l:value] in items({'buftype': 'nofile', 'bufhidden': 'hide', 'swapfile': 0, 'undolevels': -1})
      call setbufvar(l:buffer, '&' . l:option, l:value)
    endfor
    silent call bufload(l:buffer)
    let s:buffers[a:name] = l:buffer
  endif
  " Commands that are given in the window go to the session of the buffer that it came from.
  if bufnr('%') != l:buffer
    call setbufvar(l:buffer, 'jlit_origin', get(a:, 2, jlit#cli#origin(bufnr('%'))))
  endif
  silent call deletebufline(l:buffer, 1, '$')
  call setbufline(l:buffer, 1, a:lines)
  if bufwinid(l:buffer) < 0
    let l:back = win_getid()
    execute 'silent keepalt botright' get(a:, 1, '10split') '| silent keepalt buffer' l:buffer
    call win_gotoid(l:back)
  endif
  return bufwinid(l:buffer)
endfunction
