" A piece of a buffer: {buffer, first, last, before, text, after, snapshot}. "before" and "after" are the
" parts of its first and last line that lie outside it, and "snapshot" is the buffer that it was part of.

let s:snapshot = {'buffer': 0}
" So many lines on each side tell a region from others with the same text.
let s:context = 20

function! jlit#region#lines(first, last) abort
  return {'buffer': bufnr('%'), 'first': a:first, 'last': a:last, 'before': '', 'after': '',
        \ 'text': getline(a:first, a:last), 'snapshot': s:snapshot(bufnr('%'))}
endfunction

" The many regions of one command share one copy of the lines.
function! s:snapshot(buffer) abort
  let l:tick = getbufvar(a:buffer, 'changedtick')
  if s:snapshot.buffer != a:buffer || s:snapshot.tick != l:tick
    let s:snapshot = {'buffer': a:buffer, 'tick': l:tick, 'lines': getbufline(a:buffer, 1, '$')}
  endif
  return s:snapshot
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
  if jlit#region#changeable(a:region)
    call jlit#region#replace(a:region, a:lines)
  else
    call jlit#show#error('the text changed meanwhile, so it was left as it is')
  endif
endfunction

function! jlit#region#changeable(region) abort
  return getbufvar(a:region.buffer, '&modifiable') && jlit#region#find(a:region)
endfunction

" Moves the region to where its text now is. Returns 0 if it is gone or was changed.
function! jlit#region#find(region) abort
  if !bufloaded(a:region.buffer)
    return 0
  endif
  let l:now = s:snapshot(a:region.buffer)
  let l:first = l:now.tick == a:region.snapshot.tick ? a:region.first : s:locate(a:region, l:now.lines) + 1
  if l:first > 0
    call extend(a:region, {'first': l:first, 'last': l:first + a:region.last - a:region.first, 'snapshot': l:now})
  endif
  return l:first > 0
endfunction

" The index of the region among these lines, or -1. Another place that had the same text all along is
" not taken for it, so a match must have more of the region's surroundings than any such place had.
function! s:locate(region, new) abort
  let [l:old, l:start, l:size] = [a:region.snapshot.lines, a:region.first - 1, a:region.last - a:region.first + 1]
  let l:shifted = l:start + len(a:new) - len(l:old)
  if s:part(a:new, 0, l:start + l:size) ==# s:part(l:old, 0, l:start + l:size)
    return l:start
  elseif l:shifted >= 0 && a:new[l:shifted :] ==# l:old[l:start :]
    return l:shifted
  endif
  let l:text = s:part(l:old, l:start, l:size)
  let l:rivals = filter(s:places(l:old, l:text), {_, place -> place != l:start})
  let l:needed = max(map(l:rivals, {_, place -> s:likeness(l:old, l:start, l:size, l:old, place) + 1}))
  let l:places = s:places(a:new, l:text)
  let l:scores = map(copy(l:places), {_, place -> s:likeness(l:old, l:start, l:size, a:new, place)})
  return empty(l:places) || max(l:scores) < l:needed ? -1 : l:places[index(l:scores, max(l:scores))]
endfunction

function! s:part(lines, start, size) abort
  return a:size > 0 ? a:lines[a:start : a:start + a:size - 1] : []
endfunction

function! s:places(lines, text) abort
  let l:places = range(max([0, len(a:lines) - len(a:text) + 1]))
  return empty(a:text) ? l:places
        \ : filter(l:places, 'a:lines[v:val] ==# a:text[0] && s:part(a:lines, v:val, len(a:text)) ==# a:text')
endfunction

" How many lines in a row, upwards and downwards, are the same around two places.
function! s:likeness(old, start, size, new, place) abort
  let [l:up, l:down] = [0, 0]
  while l:up < min([s:context, a:start, a:place]) && a:old[a:start - l:up - 1] ==# a:new[a:place - l:up - 1]
    let l:up += 1
  endwhile
  while l:down < s:context && get(a:old, a:start + a:size + l:down, 0) is# get(a:new, a:place + a:size + l:down, 1)
    let l:down += 1
  endwhile
  return l:up + l:down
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
  let a:region.snapshot = s:snapshot(a:region.buffer)
endfunction

function! jlit#region#append(region, lines) abort
  call jlit#edit#apply(a:region.buffer, [{'line': a:region.last + 1, 'remove': 0, 'insert': a:lines}], 0)
endfunction

" The text that an 'operatorfunc' was called for.
function! jlit#region#of_operator(type) abort
  return a:type ==# 'char' ? jlit#region#between(getpos("'["), getpos("']"), 1) : jlit#region#lines(line("'["), line("']"))
endfunction
