" Passes text through a script of the user's.

let s:runners = {'py': 'python3', 'js': 'node', 'mjs': 'node', 'sh': 'sh', 'bash': 'bash', 'pl': 'perl', 'rb': 'ruby',
      \ 'lua': 'lua', 'awk': 'awk -f', 'sed': 'sed -f'}
let s:last_code = {}

" {name: path}. The user's path comes first, and a filetype's own script before a general one.
function! s:scripts() abort
  let l:own = jlit#cli#setting(bufnr('%'), 'filter_path', [])
  let l:own = map(type(l:own) == v:t_list ? copy(l:own) : split(l:own, ','), 'fnamemodify(v:val, ":p")')
  let l:roots = l:own + globpath(&runtimepath, 'text', 1, 1)
  let l:scripts = {}
  for l:directory in (empty(&filetype) ? [] : map(copy(l:roots), 'v:val . "/" . &filetype')) + l:roots
    for l:path in globpath(escape(fnameescape(l:directory), ','), '*', 1, 1)
      if filereadable(l:path)
        call extend(l:scripts, {fnamemodify(l:path, ':t'): l:path}, 'keep')
      endif
    endfor
  endfor
  return l:scripts
endfunction

function! jlit#filter#names(lead, line, position) abort
  return strpart(a:line, 0, a:position) =~# 'LF\a*!\=\s\+\S*$' ? join(sort(keys(s:scripts())), "\n") : ''
endfunction

function! jlit#filter#command(arguments, preview, given, first, last) abort
  let [l:name, l:code] = matchlist(a:arguments, '^\(\S*\)\s*\(.*\)')[1:2]
  let l:scripts = s:scripts()
  if l:name =~# '-$' && !has_key(l:scripts, l:name)
    let l:name = l:name[:-2]
    if !has_key(s:last_code, l:name)
      return jlit#show#error('the filter ' . l:name . ' has no code to repeat')
    endif
    let l:code = s:last_code[l:name]
  endif
  if !has_key(l:scripts, l:name)
    return jlit#show#error('there is no filter ' . l:name . ' in text/ on the runtimepath, or in g:jlit_filter_path')
  elseif !empty(l:code)
    let s:last_code[l:name] = l:code
  endif
  let l:region = jlit#region#of_command('LFilter', a:given, a:first, a:last)
  let l:result = jlit#edit#allowed(l:region.buffer) ? s:run(l:scripts[l:name], l:code, l:region) : {}
  if !empty(l:result) && jlit#cli#report(l:result, l:result.code == 0 && !l:result.interrupted)
        \ && (!a:preview || s:approved(l:region.text, l:result.out))
    call jlit#region#put(l:region, l:result.out)
  endif
endfunction

function! s:run(path, code, region) abort
  let l:lines = readfile(a:path)
  let l:runner = get(l:lines, 0, '') =~# '^#!' ? l:lines[0][2:] : get(s:runners, fnamemodify(a:path, ':e'), '')
  let l:mark = match(l:lines, 'USER_CODE')
  if (empty(l:runner) && !executable(a:path)) || (!empty(a:code) && l:mark < 0)
    call jlit#show#error(a:path . (empty(l:runner) ? ' has no shebang or known extension' : ' has no line marked USER_CODE'))
    return {}
  endif
  let l:script = a:path
  if !empty(a:code)
    let l:script = tempname() . '-' . fnamemodify(a:path, ':t')
    let l:lines[l:mark] = matchstr(l:lines[l:mark], '^\s*') . a:code
    call writefile(l:lines, l:script, 'S')
  endif
  let l:where = jlit#cli#where(a:region.buffer)
  let l:where.env = {'VIM_FILEPATH': l:where.env.JLIT_FILE, 'VIM_FILETYPE': &filetype,
        \ 'VIM_LINE1': string(+a:region.first), 'VIM_LINE2': string(+a:region.last)}
  let l:result = jlit#job#run(split(l:runner) + [l:script], a:region.text, l:where)
  if !empty(a:code)
    call delete(l:script)
  endif
  return l:result
endfunction

function! s:approved(old, new) abort
  let l:file = tempname()
  call writefile(a:old, l:file, 'S')
  let l:diff = jlit#job#run(['diff', '-u', l:file, '-'], a:new, {}).out[2:]
  call delete(l:file)
  for l:line in l:diff
    execute 'echohl' get({'+': 'DiffAdd', '-': 'DiffDelete'}, l:line[0], 'None')
    echo l:line
  endfor
  echohl None
  return a:old !=# a:new && confirm('Apply?', "&Yes\n&No", 2) == 1
endfunction
