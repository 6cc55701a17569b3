" Runs each Test_ function in a directory and a buffer of its own, and writes the failures to a file.
set encoding=utf-8 noswapfile hidden nomore signcolumn=no
let &runtimepath .= ',' . $PLUGIN
runtime plugin/jlit.vim

function! Section(code, result, ...) abort
  return ['```' . get(a:, 1, 'python')] + split(a:code, "\n") + ['```', '```result'] + a:result + ['```']
endfunction

function! Open(name, lines) abort
  call writefile(a:lines, a:name)
  execute 'edit' fnameescape(a:name)
endfunction

" Python that waits until the file exists.
function! Gate(name) abort
  return "import os, time\nwhile not os.path.exists('" . a:name . "'): time.sleep(0.01)"
endfunction

function! Until(Condition) abort
  let l:start = reltime()
  while !a:Condition()
    if reltimefloat(reltime(l:start)) > 40
      throw 'waited in vain; the buffer holds ' . string(getline(1, '$')) . execute('messages')
    endif
    sleep 10m
  endwhile
endfunction

function! Messages() abort
  return split(execute('messages'), "\n")
endfunction

function! RunTests() abort
  let l:root = getcwd()
  let l:names = map(split(execute('function /^Test_'), "\n"), {_, line -> matchstr(line, 'Test_\w*')})
  for l:name in sort(l:names)
    call mkdir(l:root . '/' . l:name)
    execute 'cd' fnameescape(l:root . '/' . l:name)
    let l:settings = filter(copy(g:), {key -> key =~# '^\(jlit\|litrepl\)_'})
    messages clear
    try
      call call(l:name, [])
    catch
      call add(v:errors, l:name . ': ' . v:exception . ' at ' . v:throwpoint)
    endtry
    call extend(filter(g:, {key -> key !~# '^\(jlit\|litrepl\)_'}), l:settings)
    silent! %bwipeout!
    call setqflist([], 'f')
    LStop
  endfor
  call writefile([len(l:names) . ' tests'] + v:errors, l:root . '/report')
  quitall!
endfunction
