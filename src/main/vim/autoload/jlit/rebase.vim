" Carries an answer of jlit over to a text that was edited after jlit read it.

" Lines further than this from the outermost edits need no matching.
let s:context = 100

" A copy of the answer for the lines a:new. A change whose place was edited is left out.
function! jlit#rebase#answer(answer, old, new) abort
  let l:answer = deepcopy(a:answer)
  if a:old ==# a:new
    return l:answer
  endif
  let l:map = jlit#rebase#map(a:old, a:new)
  call filter(l:answer.changes, {_, change -> s:intact(l:map, change)})
  for l:item in l:answer.changes + l:answer.failures
    let l:item.line = jlit#rebase#line(l:map, l:item.line)
  endfor
  for l:range in l:answer.finished
    let l:range.line = jlit#rebase#line(l:map, l:range.line)
    let l:range.last_line = jlit#rebase#line(l:map, l:range.last_line)
  endfor
  call sort(l:answer.changes, {a, b -> a.line - b.line})
  return l:answer
endfunction

" For each old line number the new one, or -1. The list includes line 0 and the line past the end.
function! jlit#rebase#map(old, new) abort
  let [l:head, l:tail] = map(jlit#rebase#common_ends(a:old, a:new), 'max([0, v:val - s:context])')
  let l:middle = s:match(a:old[l:head : -1 - l:tail], a:new[l:head : -1 - l:tail])
  call map(l:middle, 'v:val < 0 ? -1 : v:val + l:head')
  return range(l:head) + l:middle + range(len(a:new) - l:tail + 2, len(a:new) + 1)
endfunction

" How many lines the texts share at their start, and how many more at their end.
function! jlit#rebase#common_ends(old, new) abort
  let l:head = s:common_start(a:old, a:new)
  return [l:head, s:common_start(reverse(a:old[l:head :]), reverse(a:new[l:head :]))]
endfunction

" Bisects, because comparing slices is far faster than a loop over their lines.
function! s:common_start(old, new) abort
  let [l:low, l:high] = [0, min([len(a:old), len(a:new)])]
  while l:low < l:high
    let l:half = (l:low + l:high) / 2
    let [l:low, l:high] = a:old[l:low : l:half] ==# a:new[l:low : l:half] ? [l:half + 1, l:high] : [l:low, l:half]
  endwhile
  return l:low
endfunction

" Fences all look alike, so lines that occur once in both texts are matched first. Matches then grow
" downwards before they grow upwards, because a result belongs to the code above it.
function! s:match(old, new) abort
  let [l:old, l:new] = [["\n^"] + a:old + ["\n$"], ["\n^"] + a:new + ["\n$"]]
  let [l:map, l:taken, l:in_new] = [repeat([-1], len(l:old)), repeat([0], len(l:new)), s:unique(l:new)]
  for [l:text, l:from] in items(s:unique(l:old))
    if has_key(l:in_new, l:text)
      let [l:map[l:from], l:taken[l:in_new[l:text]]] = [l:in_new[l:text], 1]
    endif
  endfor
  for [l:step, l:order] in [[1, range(1, len(a:old))], [-1, range(len(a:old), 1, -1)]]
    for l:from in l:order
      if l:map[l:from] < 0 && l:map[l:from - l:step] >= 0
        let l:to = l:map[l:from - l:step] + l:step
        if !l:taken[l:to] && l:old[l:from] ==# l:new[l:to]
          let [l:map[l:from], l:taken[l:to]] = [l:to, 1]
        endif
      endif
    endfor
  endfor
  return l:map
endfunction

" An edited line keeps its distance from the nearest unedited line above it.
function! jlit#rebase#line(map, line) abort
  let l:above = min([a:line, len(a:map) - 1])
  while a:map[l:above] < 0
    let l:above -= 1
  endwhile
  return min([a:map[l:above] + a:line - l:above, a:map[-1]])
endfunction

" A copy of the lines with the changes made.
function! jlit#rebase#patched(lines, changes) abort
  let l:lines = copy(a:lines)
  for l:change in reverse(copy(a:changes))
    if l:change.remove > 0
      call remove(l:lines, l:change.line - 1, l:change.line + l:change.remove - 2)
    endif
    call extend(l:lines, l:change.insert, l:change.line - 1)
  endfor
  return l:lines
endfunction

function! s:unique(lines) abort
  let [l:places, l:number] = [{}, 0]
  for l:line in a:lines
    let l:places[':' . l:line] = has_key(l:places, ':' . l:line) ? -1 : l:number
    let l:number += 1
  endfor
  return filter(l:places, 'v:val >= 0')
endfunction

" A replacement needs its lines, and an insertion needs the lines on both of its sides.
function! s:intact(map, change) abort
  let l:lines = a:change.remove > 0 ? a:map[a:change.line : a:change.line + a:change.remove - 1]
        \ : a:map[a:change.line - 1 : a:change.line]
  return !empty(l:lines) && l:lines[0] >= 0 && l:lines == range(l:lines[0], l:lines[0] + len(l:lines) - 1)
endfunction
