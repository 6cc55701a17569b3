" The "# %%" cells of a script, as sections.

function! s:pattern() abort
  return jlit#cli#setting(bufnr('%'), 'cell_pattern', '^\s*\%(#\|//\) \=%%\%(\s\|$\)')
endfunction

function! jlit#cells#in_use() abort
  return jlit#cli#filetype(bufnr('%')) ==# 'auto' && expand('%:e') !~? '^\%(md\|markdown\|[rq]md\|tex\)$'
        \ && (&filetype =~# '^\%(python\|sh\|bash\|javascript\|r\)$' || match(getline(1, '$'), s:pattern()) >= 0)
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

function! s:chosen(places) abort
  let l:cells = jlit#cells#all()
  let l:here = max([1, len(filter(copy(l:cells), {_, cell -> cell.first <= line('.')}))])
  let l:numbers = []
  for l:place in split(get({'': '@', 'all': '1..$', 'above': '1..@', 'below': '@..$'}, a:places, a:places), '[,;]')
    if l:place !~# '^\%([@$]\|[-+]\=\d\+\)\%(\.\.\%([@$]\|[-+]\=\d\+\)\)\=$'
      call jlit#show#error('"' . l:place . '" is no place in a script')
      return []
    endif
    let l:ends = map(split(l:place, '\.\.'),
          \ {_, p -> p ==# '$' ? len(l:cells) : p =~# '^\d' ? max([1, str2nr(p)]) : l:here + str2nr(p)})
    let l:numbers += range(l:ends[0], max([l:ends[0] - 1, min([l:ends[-1], len(l:cells)])]))
  endfor
  let l:chosen = filter(l:cells, {index -> index(l:numbers, index + 1) >= 0})
  return map(l:chosen, {_, cell -> jlit#region#lines(cell.code_first, cell.code_last)})
endfunction

function! jlit#cells#start(places) abort
  for l:region in s:chosen(a:places)
    call jlit#exec#start(l:region, jlit#exec#class(), 'window')
  endfor
endfunction

" Stops at the first cell that does not succeed.
function! jlit#cells#wait(places) abort
  let l:runs = []
  for l:region in s:chosen(a:places)
    let l:arguments = jlit#exec#arguments(['eval-code', '--detach-on-sigint'], jlit#exec#class())
    let l:result = jlit#cli#run(l:region.buffer, l:arguments, l:region.text)
    if !jlit#cli#report(l:result, has_key(l:result, 'json'))
      break
    endif
    call jlit#exec#show(l:region.buffer, add(l:runs, l:result.json))
    call jlit#show#failures(l:region.buffer, jlit#exec#failures(l:region, l:result.json), 0)
    if l:result.json.status !=# 'ok'
      break
    endif
  endfor
endfunction
