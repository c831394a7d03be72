"use strict";exports.id=643,exports.ids=[643,3024],exports.modules={8105:(function(U,$,n){n.d($,{q:function(){return p},u:function(){return v}});var f=n(7598),j=n.n(f),O=n(4396);function v(h){const a=new Map;return({rule:c,span:E,role:d,placed:i})=>{const P=i?[i.list,i.glob.key]:(0,O.b6)(E).split(/[\r\n]/)[0].trim(),D=p([c,h(E),d?.name,P]);return a.set(D,(a.get(D)??0)+1),`${D}:${a.get(D)}`}}function p(h){return(0,f.createHash)("sha256").update(JSON.stringify(h)).digest("hex").slice(0,32)}}),3903:(function(U,$,n){n.d($,{CS:function(){return h},Iu:function(){return P},OF:function(){return a},TM:function(){return c},XC:function(){return E},aY:function(){return p},qN:function(){return i},tp:function(){return d}});var f=n(5697);const j=700,O=10,v=/^(?!.*GH-\d)[A-Za-z\d][A-Za-z\d,'-]*$/i;function p(t){const o=(0,f.g$)((0,f.vI)(t))||" ",e="`".repeat(D(o)+1),u=/^`|`$/.test(o)?" ":"";return`${e}${u}${o}${u}${e}`}function h(t){return(0,f.g$)((0,f.vI)(t,j)).replace(/`([^`]+)`([),.;:?]*)(?= |$)|\S+/g,(e,u,M="")=>{if(u)return p(u)+M;const[,W,T,B]=/^([("]*)(.*?)([)",.;:?…]*)$/.exec(e)??["","",e,""];return T===""?p(e):v.test(T)?e:W+p(T)+B})}function a(t,o){const e=o.map(M=>`${M}
`).join(""),u="`".repeat(Math.max(3,D(e)+1));return`${u}${t}
${e}${u}`}function c(t,o){return`<details><summary>${t}</summary>

${o}

</details>`}function E(t,o,e){if(t.length<=O+2)return t.length>0?e(t):"";const u=t.slice(O);return i(e(t.slice(0,O)),c((0,f.hS)(u.length,`more ${o}`),e(u)))}function d(t,o){const e=u=>`| ${u.map(M=>M.replaceAll("|","<U+007C>")).join(" | ")} |`;return[t,t.map(()=>"---"),...o].map(e).join(`
`)}function i(...t){return t.filter(Boolean).join(`

`)}function P(t){return t.charAt(0).toUpperCase()+t.slice(1)}function D(t){return(t.match(/`+/g)??[]).reduce((o,e)=>Math.max(o,e.length),0)}}),5848:(function(U,$,n){n.d($,{g:function(){return O}});var f=n(3325),j=n(3903);function O({id:a,severity:c,summary:E,explanation:d,example:i}){const P=[`## ${a}`,`${E} Default: **${c}**.`,d];return i&&(i.config&&P.push("With this config:",(0,j.OF)("yaml",[i.config.trimEnd()])),P.push((0,j.OF)("jsonc",["// Flagged",v(i.bad),"","// Passes",v(i.good)]))),`${P.join(`

`)}
`}function v(a){return Object.entries(a).map(([c,E])=>`"${c}": ${JSON.stringify(E).replaceAll('","','", "')}`).join(`,
`)}function p(){const a=[...STAND_ALONE].map(c=>`\`${c}\``);return`# Rules

<!-- Written by \`npm run docs\` from src/rules/. -->

One pattern gives one finding: the most severe that is neither off nor waived, and of equals the first in this table. The findings of ${inProse(a,a.length)} are never folded away. [Configuration](config.md) changes severities, and [waivers](waivers.md) accept findings.`}function h(){const c=["| rule | default | fires when |","| --- | --- | --- |",...RULES.map(({id:E,severity:d,summary:i})=>`| [\`${E}\`](#${E}) | ${d} | ${i} |`)].join(`
`);return`${p()}

${c}

${RULES.map(O).join(`
`)}`}}),5881:(function(U,$,n){n.r($),n.d($,{sarifReport:function(){return W}});var f=n(6760),j=n.n(f),O=n(3136),v=n.n(O),p=n(177),h=n(9729),a=n(7836),c=n(3325),E=n(4396),d=n(5697),i=n(8105),P=n(2794),D=n(5848),t=n(7476),o=n(5594);const e=25e3,u=1e3,M={error:"error",warning:"warning",notice:"note"};function W(r){const{findings:s,loadedCatalog:l,job:_}=r,g=F(_.cwd),R=new Set((0,a.md)(s).slice(0,e)),C=(0,i.u)(m=>g(m).uri),L=s.flatMap(m=>{const A={"overreach/v1":C(m)};return R.has(m)?[{...B(m,g),partialFingerprints:A}]:[]}),I=[{level:"note",message:{text:x((0,o.WP)(l))}}];if(R.size<s.length){const m=`Only the ${(0,d.Dx)(R.size)} gravest of ${(0,d.Dx)(s.length)} findings are listed.`;I.push({level:"warning",message:{text:m}})}const S={name:"Overreach",semanticVersion:(0,p.r)(),rules:c.y.map(T)};return(0,P.jsonText)({$schema:"https://json.schemastore.org/sarif-2.1.0.json",version:"2.1.0",runs:[{tool:{driver:S},invocations:[{executionSuccessful:!0,toolExecutionNotifications:I}],columnKind:"utf16CodeUnits",results:L,properties:{catalog:(0,o.C_)(l)}}]})}function T(r){const{id:s,summary:l,explanation:_,severity:g}=r;return{id:s,name:s.replace(/(?:^|-)(\w)/g,(R,C)=>C.toUpperCase()),shortDescription:{text:l},fullDescription:{text:(0,d.vI)(_,u)},help:{text:`${l}

${_}`,markdown:(0,D.g)(r)},defaultConfiguration:{level:M[g]},properties:{tags:["security","azure","rbac"]}}}function B(r,s){const{rule:l,severity:_,span:g,details:R=[],fix:C,narrower:L}=r,I=(0,t.F9)(r),m=[[(0,o.Pl)(r),(0,o.Rn)(r)].filter(Boolean).join(", ").replace(/(?<![.?])$/,"."),...R,...I?`Help: ${I}`.split(`
`):[]],A=C?[C,...L?[L]:[]]:[];return L&&!C&&m.push(`${L.description} ${L.patterns.join(", ")}`),{ruleId:l,ruleIndex:c.y.findIndex(({id:K})=>K===l),level:M[_],message:{text:m.map(x).join(`
`)},locations:[{physicalLocation:{artifactLocation:s(g),region:y(g)}}],...A.length>0&&{fixes:A.map(K=>N(K,s))}}}function N({description:r,edit:{span:s,text:l}},_){const g={deletedRegion:y(s),insertedContent:{text:l}};return{description:{text:x(r)},artifactChanges:[{artifactLocation:_(s),replacements:[g]}]}}function y(r){const{line:s,column:l,endLine:_,endColumn:g}=(0,E.x5)(r);return{startLine:s,startColumn:l,endLine:_,endColumn:g}}function x(r){return(0,d.g$)(r).replace(/[\\[\]]/g,"\\$&").replace(/[{}]/g,"$&$&")}function F(r){const s=(0,h._M)(r);return({source:{path:l}})=>{const _=(0,f.resolve)(r,l);return(0,f.isAbsolute)(l)||!(0,h.gR)(s,_)?{uri:(0,O.pathToFileURL)(_).href}:{uri:Buffer.from((0,h.iZ)(s,_)).toString().split("/").map(encodeURIComponent).join("/")}}}})};
