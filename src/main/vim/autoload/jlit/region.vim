" A piece of a buffer: {buffer, first, last, before, text, after}. "before" and "after" are the parts
" of its first and last line that lie outside it.

function! jlit#region#lines(first, last) abort
  return {'buffer': bufnr('%'), 'first': a:first, 'last': a:last, 'before': '', 'after': '',
        \ 'text': getline(a:first, a:last)}
endfunction

" From one position to another, both included.
function! jlit#region#between(start, end, inclusive) abort
  let l:region = jlit#region#lines(a:start[1], a:end[1])
  let l:stop = min([a:end[2] - 1, len(l:region.text[-1])])
  let l:stop += a:inclusive ? len(matchstr(l:region.text[-1], '.', l:stop)) : 0
  let l:region.after = strpart(l:region.text[-1], l:stop)
  let l:region.text[-1] = strpart(l:region.text[-1], 0, l:stop)
  let l:region.before = strpart(l:region.text[0], 0, a:start[2] - 1)
  let l:region.text[0] = strpart(l:region.text[0], a:start[2] - 1)
  return l:region
endfunction

" The last Visual selection; a block counts as its lines.
function! jlit#region#selection() abort
  return visualmode() ==# 'v' ? jlit#region#between(getpos("'<"), getpos("'>"), &selection !=# 'exclusive')
        \ : jlit#region#lines(line("'<"), line("'>"))
endfunction

function! jlit#region#append(region, lines) abort
  call jlit#edit#apply(a:region.buffer, [{'line': a:region.last + 1, 'remove': 0, 'insert': a:lines}], 0)
endfunction
