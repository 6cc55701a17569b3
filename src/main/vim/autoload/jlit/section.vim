" Motions, the text object and :LNew. jlit itself says where the sections are.

" [{class, first, last, code_first, code_last}]; first and last include markers and results.
function! jlit#section#all() abort
  if jlit#cells#in_use()
    return jlit#cells#all()
  endif
  let l:result = jlit#cli#run(bufnr('%'), ['parse'], getline(1, '$'))
  let l:sections = []
  for l:line in jlit#cli#report(l:result, l:result.code == 0) ? filter(l:result.out, 'v:val =~# ''^\d''') : []
    let [l:class, l:first, l:closer] = matchlist(l:line, '^\d\+ \(\S\+\) \(\d\+\)-\(\d\+\)')[1:3]
    call add(l:sections, {'class': l:class, 'first': +l:first, 'last': +matchstr(l:line, '.*-\zs\d\+'),
          \ 'code_first': l:first + 1, 'code_last': l:closer - 1})
  endfor
  return l:sections
endfunction

" The section at the cursor, or {}.
function! jlit#section#current() abort
  return get(filter(jlit#section#all(), {_, s -> s.first <= line('.') && line('.') <= s.last}), 0, {})
endfunction

function! jlit#section#move(count) abort
  let l:ahead = filter(jlit#section#all(), {_, s -> a:count > 0 ? s.first > line('.') : s.first < line('.')})
  if !empty(l:ahead)
    normal! m'
    call cursor(l:ahead[a:count > 0 ? min([a:count, len(l:ahead)]) - 1 : max([a:count, -len(l:ahead)])].first, 1)
  endif
endfunction

" The keys that select the section, or that cancel the operator when there is none.
function! jlit#section#object(inner) abort
  let l:section = jlit#section#current()
  if empty(l:section) || (a:inner && l:section.code_first > l:section.code_last)
    return mode(1) =~# '^no' ? "\<Esc>" : ''
  endif
  return ":\<C-U>call jlit#section#select(" . a:inner . ")\<CR>"
endfunction

function! jlit#section#select(inner) abort
  let l:section = jlit#section#current()
  if !empty(l:section)
    let l:lines = a:inner ? [l:section.code_first, l:section.code_last] : [l:section.first, l:section.last]
    execute printf('keepjumps normal! %dGV%dG', l:lines[0], l:lines[1])
  endif
endfunction

function! jlit#section#new(class) abort
  let l:class = empty(a:class) ? 'python' : a:class
  if jlit#cells#in_use()
    let l:lines = [(&filetype =~# '^java' ? '//' : '#') . ' %%', '']
  elseif jlit#cli#filetype(bufnr('%')) ==# 'latex' || (empty(&filetype) && expand('%:e') ==# 'tex')
    let l:lines = ['\begin{' . l:class . '}', '', '\end{' . l:class . '}', '\begin{result}', '\end{result}']
  else
    let l:lines = ['```' . l:class, '', '```', '```result', '```']
  endif
  let l:after = get(jlit#section#current(), 'last', line('.'))
  let l:gap = empty(getline(l:after)) ? [] : ['']
  if jlit#edit#allowed(bufnr('%'))
    call append(l:after, l:gap + l:lines)
    call cursor(l:after + len(l:gap) + 2, 1)
  endif
endfunction
