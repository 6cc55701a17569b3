" Highlights results. Only lines near a window's view are painted, so a long document or output costs no more.

let s:margin = 150

if has('nvim')
  let s:namespace = nvim_create_namespace('jlit_results')
elseif has('textprop') && empty(prop_type_get('JlitResult'))
  call prop_type_add('JlitResult', {'highlight': 'JlitResult', 'start_incl': 1, 'end_incl': 1})
endif

" Returns the painted ranges, as [first, last].
function! jlit#highlight#results(buffer, sections) abort
  let l:ranges = map(s:views(a:buffer), {_, view -> [view[0] - s:margin, view[1] + s:margin]})
  if has('nvim')
    call nvim_buf_clear_namespace(a:buffer, s:namespace, 0, -1)
  elseif has('textprop')
    call prop_remove({'type': 'JlitResult', 'bufnr': a:buffer, 'all': 1})
  endif
  for [l:first, l:last] in l:ranges
    for l:section in a:sections[s:count_above(a:sections, l:first) : s:count_above(a:sections, l:last)]
      for l:result in l:section.results
        call s:paint(a:buffer, max([l:first, l:result.line]), min([l:last, l:result.last_line]))
      endfor
    endfor
  endfor
  return l:ranges
endfunction

" Whether these ranges hold all that the buffer's windows show.
function! jlit#highlight#covers(buffer, ranges) abort
  for [l:first, l:last] in s:views(a:buffer)
    if empty(filter(copy(a:ranges), 'v:val[0] <= l:first && l:last <= v:val[1]'))
      return 0
    endif
  endfor
  return 1
endfunction

" After a jump, getwininfo() has the old view until the next redraw, and line() has the new one.
function! s:views(buffer) abort
  return map(win_findbuf(a:buffer), {_, id -> id == win_getid() ? [line('w0'), line('w$')]
        \ : map(['topline', 'botline'], 'getwininfo(id)[0][v:val]')})
endfunction

" The number of sections that end above a line.
function! s:count_above(sections, line) abort
  let [l:low, l:high] = [0, len(a:sections)]
  while l:low < l:high
    let l:middle = (l:low + l:high) / 2
    let [l:low, l:high] = a:sections[l:middle].last_line < a:line ? [l:middle + 1, l:high] : [l:low, l:middle]
  endwhile
  return l:low
endfunction

function! s:paint(buffer, first, last) abort
  if a:first > a:last
    return
  endif
  let l:length = len(getbufline(a:buffer, a:last)[0])
  if has('nvim')
    " The priority is just above that of Tree-sitter's highlights.
    call nvim_buf_set_extmark(a:buffer, s:namespace, a:first - 1, 0,
          \ {'end_row': a:last - 1, 'end_col': l:length, 'hl_group': 'JlitResult', 'priority': 110})
  elseif has('textprop')
    call prop_add(a:first, 1, {'type': 'JlitResult', 'bufnr': a:buffer, 'end_lnum': a:last, 'end_col': l:length + 1})
  endif
endfunction
