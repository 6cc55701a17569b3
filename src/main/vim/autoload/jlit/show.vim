" Messages and the quickfix list.

function! jlit#show#lines(lines, highlight) abort
  execute 'echohl' a:highlight
  for l:line in a:lines
    echomsg l:line
  endfor
  echohl None
endfunction

function! jlit#show#error(message) abort
  let v:errmsg = (a:message =~# '^jlit: ' ? '' : 'jlit: ') . a:message
  call jlit#show#lines([v:errmsg], 'ErrorMsg')
endfunction

" Fills jlit's own quickfix list with [{line, message}]. Another's list is never emptied.
function! jlit#show#failures(buffer, failures, append) abort
  let l:items = map(copy(a:failures), {_, f -> {'bufnr': a:buffer, 'lnum': f.line, 'text': f.message, 'type': 'E'}})
  let l:own = getqflist({'title': 1}).title ==# 'jlit'
  if !empty(l:items) || (l:own && !a:append)
    call setqflist([], !l:own ? ' ' : a:append ? 'a' : 'r', {'title': 'jlit', 'items': l:items})
  endif
  if !empty(l:items)
    let l:text = printf('jlit: line %d: %s', l:items[0].lnum, tr(l:items[0].text, "\n", ' '))
    call jlit#show#lines([strcharpart(l:text, 0, &columns - 13)], 'WarningMsg')
  endif
endfunction
