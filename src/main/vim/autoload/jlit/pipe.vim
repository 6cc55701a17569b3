" Calls a program named litrepl-NAME* on PATH, with the options that such programs take.

function! s:programs(start) abort
  let l:found = []
  for l:directory in split($PATH, ':')
    let l:found += filter(globpath(escape(fnameescape(l:directory), ','), 'litrepl-*', 1, 1), 'executable(v:val)')
  endfor
  return filter(l:found, {_, path -> stridx(fnamemodify(path, ':t'), 'litrepl-' . a:start) == 0})
endfunction

function! jlit#pipe#names(...) abort
  return join(map(s:programs(''), 'fnamemodify(v:val, ":t:r")[len("litrepl-"):]'), "\n")
endfunction

" a:command is LPipe, LPush or LPipeFile.
function! jlit#pipe#command(command, arguments, raw, given, first, last) abort
  let [l:name, l:prompt] = matchlist(a:arguments, '^\(\S*\)\s*\(.*\)')[1:2]
  let l:programs = s:programs(l:name)
  let l:exact = filter(copy(l:programs), {_, path -> fnamemodify(path, ':t:r') ==# 'litrepl-' . l:name})
  if empty(l:programs)
    return jlit#show#error('there is no program litrepl-' . l:name . '* on PATH')
  elseif a:command !=# 'LPush' && !jlit#edit#allowed(bufnr('%'))
    return
  endif
  let l:region = a:given ? jlit#region#of_command(a:command, a:given, a:first, a:last) : jlit#region#cursor()
  let l:words = [(l:exact + l:programs)[0]] + (a:given ? [a:raw ? '--selection-raw' : '--selection-paste', '-'] : [])
  let l:words += (empty(l:prompt) ? [] : ['--prompt', l:prompt]) + (&textwidth > 0 ? ['--textwidth', string(&textwidth)] : [])
  let l:words += ['--output-format', empty(&filetype) ? 'text' : &filetype, '--command', 'eval-code']
  let [l:where, l:input, l:copy] = [jlit#cli#where(bufnr('%')), l:region.text, '']
  let l:where.env = {'LITREPL_FILE': l:where.env.JLIT_FILE}
  if a:command ==# 'LPipeFile'
    let l:region = jlit#region#lines(1, line('$'))
    " The file on disk would lack the unsaved changes, and its answer would replace them.
    if &modified || !filereadable(l:where.env.LITREPL_FILE)
      let l:copy = tempname() . '-' . expand('%:t')
      call writefile(l:region.text, l:copy, 'S')
    endif
    call add(l:words, empty(l:copy) ? l:where.env.LITREPL_FILE : l:copy)
  endif
  let l:result = jlit#job#run(l:words, a:given ? l:input : [], l:where)
  if !empty(l:copy)
    call delete(l:copy)
  endif
  if !jlit#cli#report(l:result, l:result.code == 0 && !l:result.interrupted)
    return
  elseif a:command ==# 'LPush'
    call jlit#show#lines(l:result.out, 'None')
  else
    call jlit#region#put(l:region, l:result.out)
  endif
endfunction
