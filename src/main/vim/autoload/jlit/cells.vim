" The "# %%" cells of a script, as sections.

" "# %%time" is no marker, since that is how a notebook's magic is commented out.
function! s:pattern() abort
  return jlit#cli#setting(bufnr('%'), 'cell_pattern', '^\s*\%(#\|//\)\%(%%\| %%\%(\s\|$\)\)')
endfunction

function! jlit#cells#in_use() abort
  return jlit#cli#filetype(bufnr('%')) ==# 'auto' && expand('%:e') !~? '^\%(md\|markdown\|[rq]md\|tex\)$'
        \ && (&filetype =~# '^\%(python\|sh\|bash\|javascript\|r\|c\|cpp\|go\|rust\|ruby\|perl\|lua\)$' || match(getline(1, '$'), s:pattern()) >= 0)
endfunction

" In the form of jlit#section#all(). Code above the first marker is a cell too.
function! jlit#cells#all() abort
  let [l:cells, l:pattern] = [[], s:pattern()]
  for l:number in range(1, line('$'))
    let l:marker = getline(l:number) =~# l:pattern
    if l:marker || (empty(l:cells) && getline(l:number) =~# '^\%(#\)\@!.*\S')
      call add(l:cells, {'first': l:number, 'code_first': l:number + l:marker})
    endif
    if !empty(l:cells)
      call extend(l:cells[-1], {'last': l:number, 'code_last': l:number})
    endif
  endfor
  return l:cells
endfunction

" The number of the cell that holds a line.
function! s:at(cells, line) abort
  return max([1, len(filter(copy(a:cells), {_, cell -> cell.first <= a:line}))])
endfunction

function! s:chosen(places) abort
  let l:cells = jlit#cells#all()
  let l:here = s:at(l:cells, line('.'))
  let l:end = '\%([@$]\|[-+]\=\d\+\|\d\+:\d\+\)'
  let l:numbers = []
  for l:place in split(get({'': '@', 'all': '1..$', 'above': '1..@', 'below': '@..$'}, a:places, a:places), '[,;]')
    if l:place !~# '^' . l:end . '\%(\.\.' . l:end . '\)\=$'
      call jlit#show#error('"' . l:place . '" is no place in a script')
      return []
    endif
    let l:ends = []
    for l:word in split(l:place, '\.\.')
      if l:word =~# '[@:]'
        let l:here = s:at(l:cells, l:word ==# '@' ? line('.') : str2nr(l:word))
      endif
      call add(l:ends, l:word =~# '[@:]' ? l:here : l:word ==# '$' ? len(l:cells)
            \ : l:word =~# '^\d' ? max([1, str2nr(l:word)]) : l:here + str2nr(l:word))
    endfor
    let l:numbers += range(l:ends[0], max([l:ends[0] - 1, min([l:ends[-1], len(l:cells)])]))
  endfor
  let l:chosen = filter(l:cells, {index -> index(l:numbers, index + 1) >= 0})
  return map(l:chosen, {_, cell -> jlit#region#lines(cell.code_first, cell.code_last)})
endfunction

function! s:start(places, stop_on_error) abort
  let l:class = jlit#exec#class()
  return jlit#exec#start(empty(l:class) ? [] : s:chosen(a:places), l:class, 'window', a:stop_on_error)
endfunction

function! jlit#cells#start(places) abort
  call s:start(a:places, jlit#cli#setting(bufnr('%'), 'stop_on_error', 0))
endfunction

" Stops at the first cell that does not succeed.
function! jlit#cells#wait(places) abort
  let l:batch = s:start(a:places, 1)
  try
    while l:batch.left > 0
      sleep 10m
      redraw
    endwhile
  catch /^Vim:Interrupt$/
    redraw
    call jlit#show#lines(['jlit: the run goes on; :LInterrupt stops it'], 'WarningMsg')
  endtry
endfunction
