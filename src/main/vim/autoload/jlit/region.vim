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

" The range of a command; the characters of the Visual selection if that is where it came from.
function! jlit#region#of_command(name, given, first, last) abort
  let l:typed_lines = histget(':', -1) =~# '^\s*[-+%0-9.$,;]\+\s*' . a:name
  let l:selected = a:given == 2 && [a:first, a:last] == [line("'<"), line("'>")] && !l:typed_lines
  return l:selected ? jlit#region#selection() : jlit#region#lines(a:first, a:last)
endfunction

" The cursor's line if it is empty, else no lines, right below it.
function! jlit#region#cursor() abort
  return jlit#region#lines(line('.') + (getline('.') =~# '\S'), line('.'))
endfunction

" Replaces the region's text, unless that has changed since it was taken.
function! jlit#region#put(region, lines) abort
  if jlit#region#find(a:region)
    call jlit#region#replace(a:region, a:lines)
  else
    call jlit#show#error('the text changed meanwhile, so it was left as it is')
  endif
endfunction

" Moves the region to where its text now is, nearest first. Returns 0 if it is gone or was changed.
function! jlit#region#find(region) abort
  let l:wanted = s:framed(a:region, a:region.text)
  let l:lines = getbufline(a:region.buffer, 1, '$')
  for l:distance in getbufvar(a:region.buffer, '&modifiable') ? range(len(l:lines) + a:region.first) : []
    for l:first in [a:region.first + l:distance, a:region.first - l:distance]
      if empty(l:wanted) || (l:first >= 1 && l:lines[l:first - 1 : l:first + len(l:wanted) - 2] ==# l:wanted)
        call extend(a:region, {'first': l:first, 'last': l:first + len(l:wanted) - 1})
        return 1
      endif
    endfor
  endfor
  return 0
endfunction

" The whole lines that have this text in the region's place.
function! s:framed(region, text) abort
  let l:lines = empty(a:text) && !empty(a:region.before . a:region.after) ? [''] : copy(a:text)
  if !empty(l:lines)
    let l:lines[0] = a:region.before . l:lines[0]
    let l:lines[-1] .= a:region.after
  endif
  return l:lines
endfunction

" Afterwards the region is the new text.
function! jlit#region#replace(region, lines) abort
  let l:change = {'line': a:region.first, 'remove': a:region.last - a:region.first + 1, 'insert': s:framed(a:region, a:lines)}
  call jlit#edit#apply(a:region.buffer, a:lines ==# a:region.text ? [] : [l:change], 0)
  call extend(a:region, {'text': a:lines, 'last': a:region.first + len(l:change.insert) - 1})
endfunction

function! jlit#region#append(region, lines) abort
  call jlit#edit#apply(a:region.buffer, [{'line': a:region.last + 1, 'remove': 0, 'insert': a:lines}], 0)
endfunction
